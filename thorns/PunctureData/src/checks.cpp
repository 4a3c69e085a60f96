#include <fmt/format.h>

#include <algorithm>
#include <blackthorn/levels.hpp>

#include "Multigrid.hpp"
#include "spectral.hpp"

namespace PunctureData {
namespace {

using blackthorn::Grid;

constexpr std::string_view axis_names = "xyz";

// Position and momentum are vectors, and spin is a pseudovector.
Hole mirror_image(Hole hole, int axis) {
  hole.position.parts[axis] *= -1;
  hole.momentum.parts[axis] *= -1;
  for (int other = 0; other < 3; ++other)
    if (other != axis) hole.spin.parts[other] *= -1;
  return hole;
}

bool are_alike(const Hole& a, const Hole& b) {
  return std::max({std::abs(a.mass - b.mass), std::abs(a.target_mass - b.target_mass), length(a.position - b.position),
                   length(a.momentum - b.momentum), length(a.spin - b.spin) / a.mass}) < 1e-12 * a.mass;
}

void check_symmetry(blackthorn::Context& context, const std::vector<Hole>& holes, int n) {
  const auto count = [&](const Hole& wanted) {
    return std::ranges::count_if(holes, [&](const Hole& hole) { return are_alike(hole, wanted); });
  };
  for (int axis = 0; axis < 3; ++axis) {
    const Hole image = mirror_image(holes[n], axis);
    if (!context.grid().is_reflected(axis) || count(image) == count(holes[n])) continue;
    const char* cause = holes[n].position(axis) != 0   ? "no other hole is its mirror image"
                        : holes[n].momentum(axis) != 0 ? "its momentum crosses the plane"
                                                       : "the reflection reverses its spin";
    context.reject("Grid::domain", fmt::format("black hole {} breaks the grid's symmetry about {} = 0: {}", n,
                                               axis_names[axis], cause));
    return;
  }
}

bool is_on_point(const blackthorn::Levels& levels, const Hole& hole) {
  for (int level = 0; level < levels.count(); ++level) {
    const Grid& grid = levels.grid(level);
    blackthorn::Box nearest;
    double distance = 0;
    for (int axis = 0; axis < 3; ++axis) {
      const double x = grid.is_reflected(axis) ? std::abs(hole.position(axis)) : hole.position(axis);
      const double place = (x - grid.axes[axis].coordinate(0)) / grid.axes[axis].spacing;
      const auto index = static_cast<int>(std::lround(place));
      nearest = nearest.with(axis, index, index + 1);
      distance = std::max(distance, std::abs(place - index));
    }
    if (distance < 1e-6 && levels.holds(level, nearest)) return true;
  }
  return false;
}

void check_position(blackthorn::Context& context, const Hole& hole, int n, bool may_be_on_point) {
  const Grid& grid = context.grid();
  const auto parameter = [&](int axis) { return fmt::format("PunctureData::position_{}[{}]", axis_names[axis], n); };
  for (int axis = 0; axis < 3; ++axis) {
    const blackthorn::Axis& along = grid.axes[axis];
    const double x = grid.is_reflected(axis) ? std::abs(hole.position(axis)) : hole.position(axis);
    const double index = (x - along.coordinate(0)) / along.spacing;
    if (index > grid.interior().end[axis] - 1 || (index < grid.ghost_width && !grid.is_reflected(axis))) {
      context.reject(parameter(axis), fmt::format("black hole {} is outside the grid along {}", n, axis_names[axis]));
      return;
    }
  }
  if (!may_be_on_point && is_on_point(context.levels(), hole))
    context.reject(parameter(0), fmt::format("a grid point lies on puncture {}, where the metric is singular; move "
                                             "the hole, change the spacing, or set PunctureData::solver = \"spectral\"",
                                             n));
}

void check_multigrid(blackthorn::Context& context, const std::vector<Hole>& holes) {
  if (!context.find_service<Multigrid::Solver>())
    context.reject("PunctureData::solver",
                   "add Multigrid to ActiveThorns, or for one or two holes set PunctureData::solver = \"spectral\"");
  for (std::size_t n = 0; n < holes.size(); ++n)
    if (holes[n].has_target())
      context.reject(fmt::format("PunctureData::target_mass[{}]", n),
                     "a target mass needs PunctureData::solver = \"spectral\"");
}

void check_spectral(blackthorn::Context& context, const std::vector<Hole>& holes, double tolerance) {
  if (holes.size() > 2)
    context.reject("PunctureData::holes", fmt::format("the spectral solver gives one or two black holes, not {}. More "
                                                      "need the multigrid solver",
                                                      holes.size()));
  else if (holes.size() == 2 && length(holes[0].position - holes[1].position) < 1e-6 * (holes[0].mass + holes[1].mass))
    context.reject("PunctureData::holes", "black holes 0 and 1 are at the same place");
  else
    solve_or_reject(context, holes, tolerance);
}

}  // namespace

void check_holes(const CheckHoles& in) {
  const Grid& grid = in.context.grid();
  if (grid.is_periodic(0) || grid.is_periodic(1) || grid.is_periodic(2))
    in.context.reject("ADMBase::initial_data", "punctures are asymptotically flat, and cannot be on a periodic grid");
  const std::vector<Hole> holes = holes_of(in.params);
  const bool is_spectral = in.params.solver == "spectral" ||
                           (in.params.solver == "automatic" && in.context.levels().is_refined() && holes.size() <= 2);
  for (int n = 0; n < in.params.holes; ++n) {
    check_position(in.context, holes[n], n, is_spectral);
    check_symmetry(in.context, holes, n);
  }
  if (is_spectral)
    check_spectral(in.context, holes, in.params.spectral_tolerance);
  else
    check_multigrid(in.context, holes);

  Parameters all = in.params;
  all.holes = static_cast<int>(all.mass.size());
  const std::vector<Hole> described = holes_of(all);
  for (int n = in.params.holes; n < all.holes; ++n)
    if (!are_alike(described[n], {1, {}, {}, {}}))
      in.context.reject("PunctureData::holes", fmt::format("black hole {} is described, but PunctureData::holes is "
                                                           "only {}",
                                                           n, in.params.holes));
}

}  // namespace PunctureData
