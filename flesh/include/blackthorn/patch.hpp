// The box of points that one call of a local routine works on, and the loops over it.
#pragma once

#include <blackthorn/grid.hpp>
#include <blackthorn/lookahead.hpp>
#include <blackthorn/simd.hpp>
#include <type_traits>

namespace blackthorn {

// One grid point (T = double), or up to `lanes` neighbours along x (T = Batch).
template <class T> struct PointOf {
  using Number = T;

  const Grid* grid;
  Layout layout;
  Index3 index;  // of the first lane
  std::ptrdiff_t offset;
  int count;  // the lanes inside the loop's box; the others hold arbitrary values and are never stored

  PointOf shifted(int axis, int steps) const {
    PointOf moved = *this;
    moved.index[axis] += steps;
    moved.offset += axis == 0 ? steps : steps * layout.stride[axis];
    return moved;
  }
  T coordinate(int axis) const {
    if constexpr (std::is_same_v<T, Batch>)
      if (axis == 0) return grid->axes[0].coordinate(lane_numbers() + static_cast<double>(index[0]));
    return grid->axes[axis].coordinate(index[axis]);
  }
  // Of the value that a staggered grid function has at this index.
  T coordinate(int axis, const Centring& centring) const {
    const double place = index[axis] - (centring.is_staggered[axis] ? 0.5 : 0);
    if constexpr (std::is_same_v<T, Batch>)
      if (axis == 0) return grid->axes[0].coordinate(lane_numbers() + place);
    return grid->axes[axis].coordinate(place);
  }
  // True in the lanes that count.
  auto active() const {
    if constexpr (std::is_same_v<T, Batch>)
      return lane_numbers() < Batch(count);
    else
      return true;
  }
  // The grid index of the first active lane where `condition` holds. There must be one.
  Index3 first_where(const Mask& condition) const {
    double flags[lanes];
    select(condition, Batch(1.0), Batch(0.0)).store_unaligned(flags);
    return shifted(0, static_cast<int>(std::find(flags, flags + count - 1, 1.0) - flags)).index;
  }
  // The number of active lanes where `condition` holds.
  int count_where(const Mask& condition) const {
    return static_cast<int>(xsimd::hadd(select(condition & active(), Batch(1.0), Batch(0.0))));
  }
};

using Point = PointOf<Batch>;
using ScalarPoint = PointOf<double>;

// The flesh calls a local routine for many patches, in any order and on several threads at once.
struct Patch {
  const Grid* grid;
  Layout layout;
  Box interior;  // never empty
  Box all;       // the interior and the outer boundary beside it
  Lookahead* lookahead = nullptr;

  // Asks for a little of the next patch's memory. A heavy kernel calls it once in every 200 operations or so.
  void prefetch() const {
    if (lookahead != nullptr) lookahead->fetch<2 * lanes>();
  }

  template <class T = Batch> PointOf<T> point(const Index3& index, int count = 1) const {
    return {grid, layout, index, layout.offset(index), count};
  }

  // Calls body(Point) for a box. The last batch of a row runs the same instructions as the others.
  // Tensor expressions only vanish into registers if every helper is inlined.
  [[gnu::flatten]] void for_box(const Box box, const auto& body) const {
    // The interior starts a cache line, and batches that straddle two are slow.
    const int aligned = std::min(interior.begin[0], box.end[0]);
    for (int k = box.begin[2]; k < box.end[2]; ++k)
      for (int j = box.begin[1]; j < box.end[1]; ++j)
        for (int i = box.begin[0], count = 0; i < box.end[0]; i += count) {
          count = std::min(lanes, (i < aligned ? aligned : box.end[0]) - i);
          Point p = point({i, j, k}, count);
          // Or the compiler would step one pointer for each of a kernel's hundreds of loads.
          asm("" : "+r"(p.offset));
          body(p);
        }
  }
  void for_interior(const auto& body) const { for_box(interior, body); }
  void for_all(const auto& body) const { for_box(all, body); }

  // Calls body(ScalarPoint), one point at a time: for initial data, and for code that branches or calls libraries.
  void for_each_point(const Box box, const auto& body) const {
    for (int k = box.begin[2]; k < box.end[2]; ++k)
      for (int j = box.begin[1]; j < box.end[1]; ++j)
        for (int i = box.begin[0]; i < box.end[0]; ++i) body(point<double>({i, j, k}));
  }
  void for_each_point(const auto& body) const { for_each_point(all, body); }
};

}  // namespace blackthorn
