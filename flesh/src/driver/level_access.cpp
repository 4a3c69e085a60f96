#include "driver/level_access.hpp"

#include <fmt/format.h>

#include "refinement/neighbourhood.hpp"
#include "refinement/weights.hpp"

namespace blackthorn {

void check_kind(const VariableTable& variables, Variable variable, bool is_grid_function) {
  if (!variable) throw std::invalid_argument("an empty variable handle was used");
  if (variables[variable].is_grid_function() != is_grid_function)
    throw std::invalid_argument(
        fmt::format("{} is {} grid function", variables.name_of(variable), is_grid_function ? "not a" : "a"));
}

void LevelAccess::refine_over(int /*level*/, std::span<const Box> /*coarser_points*/) {
  throw std::logic_error("Levels::refine_over is not there yet");
}

void LevelAccess::restore(std::span<const std::vector<Box>> boxes) {
  if (!world_.is_checking) throw std::logic_error("Levels::restore came after PARAMCHECK");
  bool fits = std::ssize(boxes) <= max_count();
  for (int level = 1; fits && level < std::ssize(boxes); ++level)
    fits = !boxes[level].empty() && united(within(boxes[level], grid(level).interior())) == boxes[level];
  if (fits)
    hierarchy_.adopt(hierarchy_.shapes_of(boxes));
  else
    world_.reject("Driver::max_refinement_levels",
                  fmt::format("the {} levels that were saved do not fit this grid", boxes.size()));
}

FieldData LevelAccess::data_of(Variable grid_function, int level) {
  executor_.finish();
  return {executor_.level(level).fields[grid_function],
          executor_.scheduler().validity(grid_function, level).boundary || world_.schedule.is_absent(grid_function)};
}

FieldData LevelAccess::read(Variable grid_function, int level, Ghosts ghosts) {
  check_kind(world_.variables, grid_function, true);
  const int number = executor_.level(level).number;
  // A variable without an outer boundary can still have ghosts.
  executor_.scheduler().require(std::array{Use{grid_function, ccl::Extent::interior}}, nullptr, number);
  executor_.scheduler().require_ghosts({&grid_function, 1}, number, ghosts);
  return data_of(grid_function, number);
}

std::vector<FieldData> LevelAccess::read_near(std::span<const Variable> grid_functions, int level,
                                              std::span<const Box> boxes) {
  for (const Variable variable : grid_functions) check_kind(world_.variables, variable, true);
  const int number = executor_.level(level).number;
  executor_.scheduler().require_near(grid_functions, number,
                                     [&] { return tiles_near(hierarchy_.geometry(), hierarchy_[number], boxes); });
  executor_.scheduler().require_ghosts(grid_functions, number, Ghosts::copied);
  std::vector<FieldData> fields;
  for (const Variable variable : grid_functions) fields.push_back(data_of(variable, number));
  return fields;
}

double* LevelAccess::write(WritableVariable grid_function, int level, Region region) {
  check_kind(world_.variables, grid_function, true);
  Fields& fields = executor_.level(level).fields;
  executor_.finish();
  executor_.scheduler().mark_written(
      {grid_function, region == Region::interior ? ccl::Extent::interior : ccl::Extent::everywhere}, level);
  return fields[grid_function];
}

std::optional<Index3> LevelAccess::find_outside(Variable grid_function, int level, double lowest, double highest) {
  const FieldData field = read(grid_function, level, Ghosts::none);
  std::vector<Share> own;
  for (const Component& part : own_components(level))
    own.push_back({field.data, field.has_boundary ? part.all : part.interior, part.layout});
  return blackthorn::find_outside(own, lowest, highest, world_.ranks);
}

std::optional<Place> LevelAccess::find_outside(Variable grid_function, double lowest, double highest) {
  for (int level = count() - 1; level >= 0; --level)
    if (const auto index = find_outside(grid_function, level, lowest, highest)) return Place{level, *index};
  return std::nullopt;
}

std::vector<Share> LevelAccess::shares(Variable grid_function, bool may_count_boundary) {
  std::vector<Share> all;
  for (int level = 0; level < count(); ++level) {
    const FieldData field = read(grid_function, level, Ghosts::none);
    const Shape* finer = level + 1 < count() ? &hierarchy_[level + 1] : nullptr;
    for (const Share& share :
         weighted_points(hierarchy_.geometry(), hierarchy_[level], finer, may_count_boundary && field.has_boundary))
      all.push_back({field.data, share.box, share.layout, share.weight});
  }
  return all;
}

double LevelAccess::reduce(Variable grid_function, Reduction reduction) {
  return blackthorn::reduce(shares(grid_function, true), reduction, world_.ranks);
}

double LevelAccess::integrate(Variable grid_function) {
  const double sum = blackthorn::reduce(shares(grid_function, false), Reduction::sum, world_.ranks);
  double volume = 1;
  for (int axis = 0; axis < 3; ++axis)
    volume *= world_.grid.axes[axis].spacing *
              (world_.grid.is_reflected(axis) ? 1 + world_.variables[grid_function].info.parity[axis] : 1);
  return volume * sum;
}

}  // namespace blackthorn
