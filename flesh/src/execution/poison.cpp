#include "execution/poison.hpp"

#include <fmt/format.h>

#include <bit>

#include "grid/rows.hpp"

namespace blackthorn {

namespace {

// Arithmetic keeps a NaN's payload, so a result shows which kind it came from.
constexpr std::uint64_t unwritten_bits = 0x7ff8'dead'0000'0001, forbidden_bits = 0x7ff8'dead'0000'0002;
const double unwritten = std::bit_cast<double>(unwritten_bits), forbidden = std::bit_cast<double>(forbidden_bits);

bool has_payload(double value, std::uint64_t bits) { return std::bit_cast<std::uint64_t>(value) << 1 == bits << 1; }

void for_each_point_of(const Level& level, ccl::Extent extent, const auto& body) {
  for (const Component& part : level.components) {
    const Box& box = extent == ccl::Extent::interior ? part.interior : part.all;
    for_each_row(box, part.layout, [&](std::ptrdiff_t offset, Index3 index) {
      for (; index[0] < box.end[0]; ++index[0], ++offset)
        if (extent != ccl::Extent::boundary || !part.interior.contains(index)) body(offset, index);
    });
  }
}

}  // namespace

void Poison::hide_ghosts_and_invalid_boundary(Variable variable, Level& level) {
  const bool has_boundary = scheduler_.validity(variable, level.number).boundary;
  double* field = level.fields[variable];
  for (const auto& [box, layout] : ghosts_of(level.components)) fill(field, box, layout, forbidden);
  for (const Component& part : level.components)
    if (!has_boundary) fill_shell(field, part.all, part.interior, part.layout, forbidden);
  scheduler_.forget_ghosts(variable, level.number);
}

void Poison::before(const Entry& routine, Level& level) {
  for (const auto& [variable, extent] : routine.reads)
    if (domain_.is_stored(variable) && extent != ccl::Extent::everywhere)
      hide_ghosts_and_invalid_boundary(variable, level);

  for (const auto& [variable, extent] : routine.writes) {
    if (!domain_.is_stored(variable) || domain_.variables[variable].is_accumulated) continue;
    const Use* read = find_use(routine.reads, variable);
    double* field = level.fields[variable];
    if (read == nullptr) hide_ghosts_and_invalid_boundary(variable, level);
    for (const Component& part : level.components) {
      if (extent != ccl::Extent::boundary && (read == nullptr || read->extent == ccl::Extent::boundary))
        fill(field, part.interior, part.layout, unwritten);
      if (read == nullptr || read->extent == ccl::Extent::interior)
        fill_shell(field, part.all, part.interior, part.layout,
                   extent == ccl::Extent::interior ? forbidden : unwritten);
    }
  }
}

void Poison::after(const Entry& routine, Level& level) const {
  for (const Use& use : routine.writes) {
    if (!domain_.variables[use.variable].is_grid_function()) continue;
    const double* field = routine.is_in_stage() ? level.staging.slot(use.variable).output : level.fields[use.variable];
    check_written(routine, use, field, level);
    if (!routine.is_local() || routine.is_in_stage() || use.extent != ccl::Extent::interior ||
        find_use(routine.reads, use.variable) != nullptr || domain_.variables[use.variable].is_accumulated)
      continue;
    for_each_point_of(level, ccl::Extent::boundary, [&](std::ptrdiff_t offset, const Index3& index) {
      if (!has_payload(field[offset], forbidden_bits))
        fail(routine, "wrote " + domain_.variables.name_of(use.variable) + " outside the interior", index,
             level.number);
    });
  }
}

void Poison::before_stage(std::span<const Variable> evolved, const Level& level) const {
  for (const Variable variable : evolved)
    for (const Component& part : level.components)
      fill(level.staging.slot(variable).output, part.stored, part.layout, unwritten);
}

void Poison::after_stage(const Entry& group, std::span<const Variable> evolved, const Level& level) const {
  for (const Variable variable : evolved)
    check_written(group, {variable, ccl::Extent::boundary}, level.staging.slot(variable).output, level);
}

void Poison::check_written(const Entry& writer, const Use& use, const double* field, const Level& level) const {
  const auto name = [&] { return domain_.variables.name_of(use.variable); };
  for_each_point_of(level, use.extent, [&](std::ptrdiff_t offset, const Index3& index) {
    if (has_payload(field[offset], unwritten_bits)) fail(writer, "left " + name() + " unwritten", index, level.number);
    if (has_payload(field[offset], forbidden_bits))
      fail(writer, "computed " + name() + " from points outside its READS", index, level.number);
  });
}

void Poison::fail(const Entry& writer, const std::string& cause, const Index3& index, int level) const {
  throw std::runtime_error(fmt::format("poison: {} {} at {}, t = {}", writer.name(), cause, name_point(index, level),
                                       domain_.clock.time(level)));
}

}  // namespace blackthorn
