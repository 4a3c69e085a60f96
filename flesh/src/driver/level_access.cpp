#include "driver/level_access.hpp"

#include <fmt/format.h>

#include "refinement/cargo.hpp"
#include "refinement/neighbourhood.hpp"
#include "refinement/weights.hpp"

namespace blackthorn {

void check_kind(const VariableTable& variables, Variable variable, bool is_grid_function) {
  if (!variable) throw std::invalid_argument("an empty variable handle was used");
  if (variables[variable].is_grid_function() != is_grid_function)
    throw std::invalid_argument(
        fmt::format("{} is {} grid function", variables.name_of(variable), is_grid_function ? "not a" : "a"));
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
  // Some ghosts of a staggered one lie at the indices of the level's own points.
  const bool is_staggered = !world_.variables[grid_function].info.centring.is_at_points();
  executor_.scheduler().require_ghosts({&grid_function, 1}, number, is_staggered ? Ghosts::interpolated : ghosts);
  return data_of(grid_function, number);
}

std::vector<FieldData> LevelAccess::read_near(std::span<const Variable> grid_functions, int level,
                                              std::span<const Box> boxes) {
  for (const Variable variable : grid_functions) check_kind(world_.variables, variable, true);
  const int number = executor_.level(level).number;
  // The images of staggered values are one index away from those of the points.
  const bool has_staggered = std::ranges::any_of(
      grid_functions, [&](Variable variable) { return !world_.variables[variable].info.centring.is_at_points(); });
  executor_.scheduler().require_near(grid_functions, number,
                                     [&] { return tiles_near(hierarchy_[number], boxes, has_staggered ? 1 : 0); });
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
         weighted_points(hierarchy_[level], finer, kind_of(world_.variables[grid_function], field.has_boundary),
                         may_count_boundary))
      all.push_back({field.data, share.box, share.layout, share.weight});
  }
  return all;
}

double LevelAccess::reduce(Variable grid_function, Reduction reduction) {
  return blackthorn::reduce(shares(grid_function, true), reduction, world_.ranks);
}

double LevelAccess::integrate(Variable grid_function) {
  // How often each variable's own part counts, with its sign, among the images.
  std::map<int, int> copies{{grid_function.id, 0}};
  for (const Symmetry& symmetry : symmetries_of(world_.grid)) {
    const auto [source, sign] = symmetry.source_of(grid_function, world_.variables[grid_function].info);
    copies[source.id] += sign;
  }
  const auto& [x, y, z] = world_.grid.axes;
  double integral = 0;
  for (const auto& [id, count] : copies)
    if (count != 0 || id == grid_function.id)
      integral += count * x.spacing * y.spacing * z.spacing *
                  blackthorn::reduce(shares({id, grid_function.time_level}, false), Reduction::sum, world_.ranks);
  return integral;
}

}  // namespace blackthorn
