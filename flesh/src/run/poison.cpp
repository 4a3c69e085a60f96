#include "run/poison.hpp"

#include <fmt/format.h>

#include <bit>

#include "grid/rows.hpp"

namespace blackthorn {

namespace {

// Arithmetic keeps a NaN's payload, so a result shows which kind it came from.
constexpr std::uint64_t unwritten_bits = 0x7ff8'dead'0000'0001, forbidden_bits = 0x7ff8'dead'0000'0002;
const double unwritten = std::bit_cast<double>(unwritten_bits), forbidden = std::bit_cast<double>(forbidden_bits);

bool has_payload(double value, std::uint64_t bits) { return std::bit_cast<std::uint64_t>(value) << 1 == bits << 1; }

void for_each_point_of(const Decomposition& part, ccl::Extent extent, const auto& body) {
  const Box& box = extent == ccl::Extent::interior ? part.interior : part.all;
  for_each_row(box, part.layout, [&](std::ptrdiff_t offset, Index3 index) {
    for (; index[0] < box.end[0]; ++index[0], ++offset)
      if (extent != ccl::Extent::boundary || !part.interior.contains(index)) body(offset, index);
  });
}

}  // namespace

void Poison::hide_ghosts_and_invalid_boundary(Variable variable) {
  const Decomposition& part = world_.decomposition;
  fill_shell(storage_.field(variable), part.stored, scheduler_.validity(variable).boundary ? part.all : part.interior,
             part.layout, forbidden);
  scheduler_.forget_ghosts(variable);
}

void Poison::before(const Entry& routine) {
  const Decomposition& part = world_.decomposition;
  const auto is_stored = [&](Variable variable) {
    return world_.variables[variable].is_grid_function() && !world_.schedule.is_absent(variable);
  };
  for (const auto& [variable, extent] : routine.reads)
    if (is_stored(variable) && extent != ccl::Extent::everywhere) hide_ghosts_and_invalid_boundary(variable);

  for (const auto& [variable, extent] : routine.writes) {
    if (!is_stored(variable) || world_.variables[variable].is_accumulated) continue;
    const Use* read = find_use(routine.reads, variable);
    double* field = storage_.field(variable);
    if (read == nullptr) hide_ghosts_and_invalid_boundary(variable);
    if (extent != ccl::Extent::boundary && (read == nullptr || read->extent == ccl::Extent::boundary))
      fill(field, part.interior, part.layout, unwritten);
    if (read == nullptr || read->extent == ccl::Extent::interior)
      fill_shell(field, part.all, part.interior, part.layout, extent == ccl::Extent::interior ? forbidden : unwritten);
  }
}

void Poison::after(const Entry& routine) const {
  for (const Use& use : routine.writes) {
    if (!world_.variables[use.variable].is_grid_function()) continue;
    const double* field = storage_.field(use.variable);
    check_written(routine.name(), use.variable, field, use.extent);
    if (!routine.is_local() || use.extent != ccl::Extent::interior ||
        find_use(routine.reads, use.variable) != nullptr || world_.variables[use.variable].is_accumulated)
      continue;
    for_each_point_of(world_.decomposition, ccl::Extent::boundary, [&](std::ptrdiff_t offset, const Index3& index) {
      if (!has_payload(field[offset], forbidden_bits))
        fail(routine.name(), "wrote " + world_.variables.name_of(use.variable) + " outside the interior", index);
    });
  }
}

void Poison::mark_unwritten(double* field) const {
  fill(field, world_.decomposition.stored, world_.decomposition.layout, unwritten);
}

void Poison::check_written(const std::string& writer, Variable variable, const double* field,
                           ccl::Extent extent) const {
  for_each_point_of(world_.decomposition, extent, [&](std::ptrdiff_t offset, const Index3& index) {
    if (has_payload(field[offset], unwritten_bits))
      fail(writer, "left " + world_.variables.name_of(variable) + " unwritten", index);
    if (has_payload(field[offset], forbidden_bits))
      fail(writer, "computed " + world_.variables.name_of(variable) + " from points outside its READS", index);
  });
}

void Poison::fail(const std::string& writer, const std::string& cause, const Index3& index) const {
  throw std::runtime_error(fmt::format("poison: {} {} at point [{}, {}, {}], t = {}", writer, cause, index[0], index[1],
                                       index[2], world_.clock.time));
}

}  // namespace blackthorn
