#include "run/grid_driver.hpp"

#include <fmt/format.h>

#include <blackthorn/field.hpp>

#include "grid/reduce.hpp"
#include "text/names.hpp"

namespace blackthorn {

namespace {

ccl::Extent extent_of(Region region) {
  if (region == Region::interior) return ccl::Extent::interior;
  return region == Region::all ? ccl::Extent::interior_with_boundary : ccl::Extent::everywhere;
}

}  // namespace

void GridDriver::set_grid(const Grid& grid) {
  bool fits = world_.is_checking && grid.whole() == world_.grid.whole() && grid.ghost_width == world_.grid.ghost_width;
  for (int axis = 0; axis < 3; ++axis)
    fits = fits && grid.is_periodic(axis) == world_.grid.is_periodic(axis) &&
           grid.axes[axis].upper == world_.grid.axes[axis].upper;
  if (!fits) throw std::logic_error("Driver::set_grid came too late, or changed what the driver's parameters fix");
  world_.grid = grid;
}

void GridDriver::set_time_step(double time_step) {
  if (!world_.is_checking) throw std::logic_error("the time step is fixed after WRAGH");
  world_.clock.time_step = time_step;
}

std::vector<Variable> GridDriver::find_variables(std::string_view list, std::string_view parameter) {
  std::vector<Variable> found;
  const auto add = [&](Variable variable) {
    if (!rehearsal_.scheduler().is_available(variable)) return false;
    if (std::ranges::find(found, variable) == found.end()) found.push_back(variable);
    rehearsal_.expect_read(variable);
    return true;
  };
  const auto refuse = [&](const std::string& cause) {
    reject_input(world_, parameter, parameter.empty() ? cause : fmt::format("{}: {}", parameter, cause));
  };
  for (const std::string& name : split_words(list)) {
    if (same_name(name, "all")) {
      for (int id = 0; id < world_.variables.count(); ++id)
        if (!world_.schedule.is_absent({id})) add({id});
      continue;
    }
    const std::vector<Variable> members = world_.variables.find(name);
    if (members.empty()) {
      std::vector<std::string> known = world_.variables.known_names();
      const auto unqualified = std::ranges::find_if(
          known, [&](const std::string& full) { return same_name(full.substr(full.find("::") + 2), name); });
      refuse(fmt::format(
          "no active thorn has a variable or group '{}'{}", name,
          unqualified != known.end() ? "; did you mean '" + *unqualified + "'?" : did_you_mean(name, known)));
    } else if (std::ranges::count_if(members, add) == 0) {
      refuse(fmt::format("nothing in this run writes '{}'", name));
    }
  }
  return found;
}

bool GridDriver::is_available(Variable variable) const {
  return (world_.is_checking ? rehearsal_.scheduler() : executor_.scheduler()).is_available(variable);
}

void GridDriver::check_kind(Variable variable, bool is_grid_function) const {
  if (!variable) throw std::invalid_argument("an empty variable handle was used");
  if (world_.variables[variable].is_grid_function() != is_grid_function)
    throw std::invalid_argument(
        fmt::format("{} is {} grid function", world_.variables.name_of(variable), is_grid_function ? "not a" : "a"));
}

void GridDriver::require(Variable variable, bool is_grid_function, Region region) {
  check_kind(variable, is_grid_function);
  executor_.scheduler().require(std::array{Use{variable, extent_of(region)}}, nullptr);
  executor_.finish();
}

FieldData GridDriver::read(Variable grid_function, Region region) {
  check_kind(grid_function, true);
  // A variable without an outer boundary can still have ghosts.
  require(grid_function, true, Region::interior);
  const bool has_boundary =
      executor_.scheduler().validity(grid_function).boundary || world_.schedule.is_absent(grid_function);
  if (region == Region::everywhere) executor_.scheduler().require_ghosts(grid_function);
  return {executor_.storage().field(grid_function), has_boundary};
}

std::vector<double> GridDriver::read_values(Variable scalar_or_array) {
  require(scalar_or_array, false, Region::interior);
  executor_.settle(scalar_or_array);
  return executor_.storage().values_as_reals(scalar_or_array);
}

double* GridDriver::write(WritableVariable grid_function, Region region) {
  check_kind(grid_function, true);
  executor_.finish();
  executor_.scheduler().mark_written({grid_function, extent_of(region)});
  return executor_.storage().field(grid_function);
}

void GridDriver::write_values(WritableVariable scalar_or_array, std::span<const double> values) {
  check_kind(scalar_or_array, false);
  executor_.settle(scalar_or_array);
  executor_.storage().set_values(scalar_or_array, values);
  executor_.scheduler().mark_written({scalar_or_array, ccl::Extent::everywhere});
}

std::vector<Variable> GridDriver::state() const {
  return (plan_.has_state ? executor_.scheduler() : rehearsal_.scheduler()).state();
}

std::optional<Index3> GridDriver::find_outside(Variable grid_function, double lowest, double highest) {
  const FieldData field = read(grid_function, Region::interior);
  const Decomposition& part = world_.decomposition;
  return blackthorn::find_outside({field.data, field.has_boundary ? part.all : part.interior, part.layout}, lowest,
                                  highest, world_.ranks);
}

EvolvedField GridDriver::evolved_field(Variable variable) const {
  const module::Slot& slot = executor_.stage_slot(variable);
  if (slot.output == nullptr)
    throw std::invalid_argument(world_.variables.name_of(variable) + " is not evolved in this stage");
  return {static_cast<const double*>(slot.data), slot.base, slot.output};
}

const double* GridDriver::stage_input(Variable variable) const {
  return static_cast<const double*>(executor_.stage_slot(variable).data);
}

int GridDriver::communicator() const {
  if (!world_.ranks.has_mpi()) throw std::logic_error("there is no communicator in a check");
  return MPI_Comm_c2f(world_.ranks.communicator());
}

}  // namespace blackthorn
