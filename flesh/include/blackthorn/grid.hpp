// The uniform grid, or one level of a refined one. Indices are global: 0 to points − 1 on each axis, on every rank.
#pragma once

#include <algorithm>
#include <array>
#include <compare>
#include <cstddef>
#include <cstdint>

namespace blackthorn {

using Index3 = std::array<int, 3>;
using Real3 = std::array<double, 3>;

// The points from begin up to, but not including, end.
struct Box {
  Index3 begin{}, end{};

  constexpr int extent(int axis) const { return std::max(0, end[axis] - begin[axis]); }
  constexpr std::int64_t size() const { return std::int64_t{extent(0)} * extent(1) * extent(2); }
  constexpr bool empty() const { return size() == 0; }
  constexpr bool contains(const Index3& index) const {
    for (int axis = 0; axis < 3; ++axis)
      if (index[axis] < begin[axis] || index[axis] >= end[axis]) return false;
    return true;
  }
  // The same box with other limits along one axis.
  constexpr Box with(int axis, int first, int past_last) const {
    Box box = *this;
    box.begin[axis] = first;
    box.end[axis] = past_last;
    return box;
  }
  // With this many more points on every side.
  constexpr Box grown(int width) const {
    Box box = *this;
    for (int axis = 0; axis < 3; ++axis) box = box.with(axis, begin[axis] - width, end[axis] + width);
    return box;
  }
  friend constexpr Box intersection(Box a, const Box& b) {
    for (int axis = 0; axis < 3; ++axis)
      a = a.with(axis, std::max(a.begin[axis], b.begin[axis]), std::min(a.end[axis], b.end[axis]));
    return a;
  }
  friend constexpr bool operator==(const Box&, const Box&) = default;
};

// What the first or last `ghost_width` points of an axis are.
enum class Face : std::uint8_t {
  outer,      // the outer boundary: state of its own
  reflected,  // mirror images about coordinate 0; lower faces only
  periodic,   // images of the opposite side
  rotated,    // images under a turn about the z axis; the lower face along x, and for a quarter turn along y too
};

// Where a grid function's values lie. Along a staggered axis, value i is half a spacing below point i: on the lower
// face of that point's cell. So one staggered axis means faces, two mean edges, and three mean corners.
struct Centring {
  std::array<bool, 3> is_staggered{};

  static constexpr Centring faces(int normal) { return {{normal == 0, normal == 1, normal == 2}}; }
  static constexpr Centring edges(int along) { return {{along != 0, along != 1, along != 2}}; }
  constexpr bool is_at_points() const { return *this == Centring{}; }
  constexpr Centring with_x_and_y_swapped() const { return {{is_staggered[1], is_staggered[0], is_staggered[2]}}; }
  friend constexpr auto operator<=>(const Centring&, const Centring&) = default;
};

struct Axis {
  int points = 0;  // with both faces
  Face lower = Face::outer, upper = Face::outer;
  double spacing = 0;
  // Coordinates count from an anchor, so that mirrored points have exactly opposite ones.
  double anchor_index = 0, anchor = 0;

  template <class T> T coordinate(const T& index) const { return anchor + (index - anchor_index) * spacing; }
  double coordinate(int index) const { return coordinate<double>(index); }
};

struct Grid {
  std::array<Axis, 3> axes{};
  int ghost_width = 1;

  // Every point, ghosts included.
  constexpr Box whole() const { return {{0, 0, 0}, {axes[0].points, axes[1].points, axes[2].points}}; }
  constexpr Box interior() const {
    Box box;
    for (int axis = 0; axis < 3; ++axis) box = box.with(axis, ghost_width, axes[axis].points - ghost_width);
    return box;
  }
  // The interior and the outer boundary: every point that is not an image of another.
  constexpr Box all() const {
    Box box = interior();
    for (int axis = 0; axis < 3; ++axis) {
      if (axes[axis].lower == Face::outer) box.begin[axis] = 0;
      if (axes[axis].upper == Face::outer) box.end[axis] = axes[axis].points;
    }
    return box;
  }
  // A box of the interior, with the outer boundary beside it.
  constexpr Box with_boundary(Box box) const {
    const Box inner = interior(), outer = all();
    for (int axis = 0; axis < 3; ++axis) {
      if (box.begin[axis] == inner.begin[axis]) box.begin[axis] = outer.begin[axis];
      if (box.end[axis] == inner.end[axis]) box.end[axis] = outer.end[axis];
    }
    return box;
  }
  Real3 position(const Index3& index) const {
    return {axes[0].coordinate(index[0]), axes[1].coordinate(index[1]), axes[2].coordinate(index[2])};
  }
  bool is_reflected(int axis) const { return axes[axis].lower == Face::reflected; }
  bool is_rotated(int axis) const { return axes[axis].lower == Face::rotated; }
  // Whether the grid starts at coordinate 0, and a symmetry gives the other side: see symmetry.hpp.
  bool is_folded(int axis) const { return is_reflected(axis) || is_rotated(axis); }
  // The same grid, with the coordinates of a staggered grid function's values.
  Grid staggered(const Centring& centring) const {
    Grid moved = *this;
    for (int axis = 0; axis < 3; ++axis) moved.axes[axis].anchor_index += centring.is_staggered[axis] ? 0.5 : 0;
    return moved;
  }
  bool is_periodic(int axis) const { return axes[axis].lower == Face::periodic; }
  double smallest_spacing() const { return std::min({axes[0].spacing, axes[1].spacing, axes[2].spacing}); }
};

// Where a point lies in a grid function's memory. It is the same for every grid function; x is contiguous.
struct Layout {
  std::array<std::ptrdiff_t, 3> stride{1, 0, 0};
  std::ptrdiff_t origin = 0;

  constexpr std::ptrdiff_t offset(const Index3& index) const {
    return origin + index[0] + index[1] * stride[1] + index[2] * stride[2];
  }
};

}  // namespace blackthorn
