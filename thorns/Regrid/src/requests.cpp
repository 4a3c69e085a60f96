// Keeps the centres, and asks the flesh for their boxes.
#include <fmt/format.h>

#include <blackthorn/levels.hpp>
#include <cmath>

#include "centre.hpp"

namespace Regrid {
namespace {

// A level without a radius exists only to nest the finer ones. If a thorn has dropped those, the level that is now the
// finest takes over the next finer box, with as many points.
std::optional<Real3> radii_wanted(const Centre& centre, int level, int count) {
  if (centre.has_box(level)) return centre.radii(level);
  if (level < count - 1) return {};
  for (int finer = count; finer < centre.levels; ++finer) {
    if (!centre.has_box(finer)) continue;
    Real3 radii = centre.radii(finer);
    for (double& radius : radii) radius = std::ldexp(radius, finer - level);
    return radii;
  }
  return {};
}

void request(Levels& levels, const Centre& centre, const Real3& position, int count) {
  for (int level = 1; level < count; ++level) {
    const std::optional<Real3> radii = radii_wanted(centre, level, count);
    if (!radii) continue;
    const auto [x, y, z] = position;
    const auto [dx, dy, dz] = *radii;
    levels.refine(level, {x - dx, y - dy, z - dz}, {x + dx, y + dy, z + dz});
  }
}

// Copies a centre's parameters to the public arrays: all of them, or those that a recovery has changed. So the others
// keep what a thorn has made of them. Returns whether it copied any.
bool adopt(const auto& in, const Centre& centre, bool everything) {
  const int n = centre.number - 1;
  constexpr std::size_t settings = 5;
  auto adopted = in.adopted_settings.begin() + settings * n;
  bool has_changed = false;
  const auto take = [&](auto& element, auto parameter) {
    if (everything || *adopted != parameter) {
      element = parameter;
      has_changed = true;
    }
    *adopted++ = parameter;
  };
  for (int axis = 0; axis < 3; ++axis) take(in.positions[axis][n], centre.position[axis]);
  take(in.num_levels[n], centre.levels);
  take(in.active[n], centre.is_active && centre.number <= in.params.num_centres ? 1 : 0);
  return has_changed;
}

// Other thorns write the arrays, so the checks of the parameters do not cover them.
void require_usable(const Centre& centre, const Real3& position, Int count, int max_levels) {
  const auto fail = [&](std::string_view cause) {
    throw std::runtime_error(fmt::format("a thorn gave Regrid's centre {} {}", centre.number, cause));
  };
  if (count < 1 || count > max_levels)
    fail(fmt::format("{} levels, but driver::max_refinement_levels allows 1 to {}", count, max_levels));
  if (count > 1 && !std::isfinite(position[0] + position[1] + position[2])) fail("a position that is not finite");
  for (int level = 1; level < count; ++level)
    if (!centre.has_radii(level))
      fail(fmt::format("{} levels, but {}[{}] is not set", count, centre.parameter("radius"), level));
}

}  // namespace

void request_initial_boxes(const RequestInitialBoxes& in) {
  for (const Centre& centre : centres_in_use(in.params))
    if (centre.is_active)
      request(in.context.levels(), centre, centre.moved(centre.position, in.context.time()),
              std::min(centre.levels, in.params.max_refinement_levels));
}

void place_centres(const PlaceCentres& in) {
  for (const auto& array : {in.num_levels, in.active, in.box_levels}) std::ranges::fill(array, 0);
  for (const auto& array : {in.position_x, in.position_y, in.position_z, in.box_x, in.box_y, in.box_z})
    std::ranges::fill(array, 0);
  std::ranges::fill(in.adopted_settings, 0);
  for (const Centre& centre : all_centres(in.params)) {
    const int n = centre.number - 1;
    adopt(in, centre, true);
    const Real3 position = centre.moved(centre.position, in.context.time());
    for (int axis = 0; axis < 3; ++axis) in.box_positions[axis][n] = position[axis];
    in.box_levels[n] = in.active[n] != 0 ? centre.levels : 1;
  }
}

void adopt_changes(const AdoptChanges& in) {
  // No centre has 0 levels, so the next regrid places these boxes anew.
  for (const Centre& centre : all_centres(in.params))
    if (adopt(in, centre, false)) in.box_levels[centre.number - 1] = 0;
}

void request_boxes(const RequestBoxes& in) {
  const bool is_due = in.params.regrid_every > 0 && in.context.iteration() % in.params.regrid_every == 0;
  for (const Centre& centre : centres_in_use(in.params)) {
    const int n = centre.number - 1;
    const Int count = in.active[n] != 0 ? in.num_levels[n] : 1;
    const auto [x, y, z] = centre.moved({in.position_x[n], in.position_y[n], in.position_z[n]}, in.context.time());
    require_usable(centre, {x, y, z}, count, in.params.max_refinement_levels);

    const double distance = std::hypot(x - in.box_x[n], y - in.box_y[n], z - in.box_z[n]);
    if (count != in.box_levels[n] || (count > 1 && is_due && distance > centre.movement_threshold)) {
      in.box_x[n] = x;
      in.box_y[n] = y;
      in.box_z[n] = z;
      in.box_levels[n] = count;
      if (in.params.verbose)
        in.context.info(fmt::format("t = {:g}: centre {} has {} levels about ({:g}, {:g}, {:g})", in.context.time(),
                                    centre.number, count, x, y, z));
    }
    request(in.context.levels(), centre, {in.box_x[n], in.box_y[n], in.box_z[n]}, static_cast<int>(count));
  }
}

}  // namespace Regrid
