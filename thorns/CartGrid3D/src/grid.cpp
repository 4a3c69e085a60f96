#include <fmt/format.h>

#include <blackthorn/driver.hpp>
#include <cmath>

#include "CartGrid3D/bindings.hpp"

namespace CartGrid3D {

namespace {

constexpr double unset = -424242;

bool is_mirrored(const Parameters& params, int axis) {
  if (params.reflect[axis]) return true;
  if (params.domain == "bitant") return axis == 2;
  if (params.domain == "quadrant") return axis != 2;
  return params.domain == "octant";
}

bool is_turned(const Parameters& params, int axis) {
  return axis < (params.rotation == 90 ? 2 : params.rotation / 180);
}

std::pair<double, double> range_of(const Parameters& params, int axis) {
  if (params.type == "box") return {-0.5, 0.5};
  return {params.xyzmin != unset ? params.xyzmin : std::array{params.xmin, params.ymin, params.zmin}[axis],
          params.xyzmax != unset ? params.xyzmax : std::array{params.xmax, params.ymax, params.zmax}[axis]};
}

// An axis that is in step with the origin counts from it, so that opposite points have exactly opposite coordinates.
void start_at(double first, blackthorn::Axis& line) {
  const double steps = -first / line.spacing, nearest = std::round(2 * steps) / 2;
  const bool is_in_step = std::abs(steps - nearest) < 1e-9;
  line.anchor_index = is_in_step ? nearest : 0;
  line.anchor = is_in_step ? 0 : first;
}

// A turn must take points to points, and the outer boundary to itself.
bool accepts_rotation(Context& context, const Parameters& params, const blackthorn::Grid& grid) {
  const auto refuse = [&](const std::string& cause) {
    context.reject("grid::rotation", fmt::format("grid::rotation = {} {}", params.rotation, cause));
    return false;
  };
  const blackthorn::Axis &x = grid.axes[0], &y = grid.axes[1];
  if (is_mirrored(params, 0) || is_mirrored(params, 1))
    return refuse(
        "combines with a mirror in z alone; a half turn with a mirror in x or y is grid::domain = \"quadrant\"");
  if (grid.is_periodic(0) || grid.is_periodic(1)) return refuse("cannot be periodic along x or y");
  if (params.rotation == 90 && (x.points != y.points || x.spacing != y.spacing || x.anchor_index != y.anchor_index))
    return refuse("needs the same points, spacing and staggering along x and y");
  if (params.rotation == 180 && (y.anchor != 0 || 2 * y.anchor_index != y.points - 1))
    return refuse(
        fmt::format("needs points that are symmetric about y = 0, but they go from {:g} to {:g}; an even number of "
                    "them avoids the origin, and an odd number has a point on it",
                    y.coordinate(0), y.coordinate(y.points - 1)));
  return true;
}

}  // namespace

void set_grid(const SetGrid& in) {
  const Parameters& params = in.params;
  blackthorn::Grid grid = in.context.grid();
  if (params.type != "byspacing" && params.dxyz > 0)
    in.context.reject("grid::dxyz", fmt::format("grid::type = \"{}\" would ignore grid::dxyz", params.type.text()));

  for (int axis = 0; axis < 3; ++axis) {
    blackthorn::Axis& line = grid.axes[axis];
    const char letter = "xyz"[axis];
    if (is_mirrored(params, axis) && grid.is_periodic(axis))
      in.context.reject("grid::domain", fmt::format("the {} axis cannot be both reflected and periodic", letter));
    else if (is_mirrored(params, axis))
      line.lower = blackthorn::Face::reflected;
    else if (is_turned(params, axis) && !grid.is_periodic(axis))
      line.lower = blackthorn::Face::rotated;

    const int first_positive = grid.is_folded(axis) ? grid.ghost_width : line.points / 2;
    line.anchor_index = first_positive - (params.avoid_origin && !params.keep_origin[axis] ? 0.5 : 0.0);
    line.spacing = params.dxyz > 0 ? params.dxyz : std::array{params.dx, params.dy, params.dz}[axis];
    if (params.type == "byspacing" && params.corner[axis] != unset && !grid.is_folded(axis))
      start_at(params.corner[axis], line);
    if (params.type == "byspacing") continue;

    const auto [first, last] = range_of(params, axis);
    if (!grid.is_folded(axis)) {
      line.anchor_index = (line.points - 1) / 2.0;
      line.anchor = (first + last) / 2;
    }
    const double spacing = (last - line.anchor) / (line.points - 1 - line.anchor_index);
    if (spacing > 0 && std::isfinite(spacing))
      line.spacing = spacing;
    else
      in.context.reject(params.xyzmax != unset ? "grid::xyzmax" : fmt::format("grid::{}max", letter),
                        fmt::format("the range along {} is empty", letter));
  }
  if (params.rotation != 0 && !accepts_rotation(in.context, params, grid))
    for (blackthorn::Axis& line : grid.axes)
      if (line.lower == blackthorn::Face::rotated) line.lower = blackthorn::Face::outer;
  in.context.driver().set_grid(grid);
}

}  // namespace CartGrid3D
