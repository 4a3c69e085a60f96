// Lagrange interpolation along one axis, and its tensor product.
#pragma once

#include <blackthorn/grid.hpp>
#include <cmath>
#include <optional>

namespace Interpolation {

inline constexpr int largest_width = 9;

struct AxisStencil {
  int first, width;  // the indices of its points
  double index = 0;  // of the point, with its fraction
  std::array<double, largest_width> value{}, slope{};

  // No point of the stencil is further from this one than half the order, rounded up.
  int centre() const { return first + (width - 1) / 2; }

  // The weights for the value and the derivative at a fractional index.
  void weigh(double at, double spacing) {
    for (int n = 0; n < width; ++n) {
      double product = 1, derivative = 0, denominator = 1;
      for (int other = 0; other < width; ++other) {
        if (other == n) continue;
        const double distance = at - (first + other);
        derivative = derivative * distance + product;
        product *= distance;
        denominator *= n - other;
      }
      value[n] = product / denominator;
      slope[n] = derivative / (denominator * spacing);
    }
  }
};

// The fractional index, among a grid function's values, of a coordinate on the grid's side of the folded faces. Empty
// beyond the cells of `valid`.
inline std::optional<double> locate(const blackthorn::Grid& grid, const blackthorn::Box& valid, int axis, double x,
                                    bool is_staggered = false) {
  const blackthorn::Axis& along = grid.axes[axis];
  const double among_points = along.anchor_index + (x - along.anchor) / along.spacing;
  const double index = among_points + (is_staggered ? 0.5 : 0);
  const double start = valid.begin[axis] - 0.5, length = valid.extent(axis);
  if (!std::isfinite(index)) return {};
  if (grid.is_periodic(axis)) {
    const double remainder = std::fmod(index - start, length);
    return start + (remainder < 0 ? remainder + length : remainder);
  }
  if (among_points > start + length || (among_points < start && !grid.is_folded(axis))) return {};
  return index;
}

// The stencil is centred on the point, except at an outer face, where it moves inwards. Where two are centred
// equally well, up to round-off, it is the upper one, or the lower one if `lean` is −1.
inline AxisStencil place_stencil(const blackthorn::Grid& grid, const blackthorn::Box& valid, int axis, double index,
                                 int order, int lean = 1) {
  using blackthorn::Face;
  constexpr double round_off = 1e-10;
  const int begin = grid.axes[axis].lower == Face::outer ? valid.begin[axis] : 0;
  const int end = grid.axes[axis].upper == Face::outer ? valid.end[axis] : grid.axes[axis].points;
  const int width = std::min(order + 1, end - begin);
  const int first = static_cast<int>(std::floor(index + 1 - 0.5 * width + lean * round_off));
  return {.first = std::clamp(first, begin, end - width), .width = width, .index = index};
}

using Stencil = std::array<AxisStencil, 3>;

// The value, and the derivatives along x, y and z.
inline std::array<double, 4> apply(const Stencil& stencil, const double* data, const blackthorn::Layout& layout) {
  const auto& [x, y, z] = stencil;
  std::array<double, 4> total{};
  for (int k = 0; k < z.width; ++k) {
    double plane = 0, plane_dx = 0, plane_dy = 0;
    for (int j = 0; j < y.width; ++j) {
      const double* points = data + layout.offset({x.first, y.first + j, z.first + k});
      double row = 0, row_dx = 0;
      for (int i = 0; i < x.width; ++i) {
        row += x.value[i] * points[i];
        row_dx += x.slope[i] * points[i];
      }
      plane += y.value[j] * row;
      plane_dx += y.value[j] * row_dx;
      plane_dy += y.slope[j] * row;
    }
    total[0] += z.value[k] * plane;
    total[1] += z.value[k] * plane_dx;
    total[2] += z.value[k] * plane_dy;
    total[3] += z.slope[k] * plane;
  }
  return total;
}

}  // namespace Interpolation
