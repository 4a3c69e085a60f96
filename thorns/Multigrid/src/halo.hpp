// Fills the cells around a rank's own: from other ranks, across symmetries, and by the boundary condition.
#pragma once

#include "exchange.hpp"
#include "multigrid.hpp"

namespace Multigrid {

// What the levels must know of an equation before they can be laid out.
struct Shape {
  OuterBoundary boundary;
  Index3 parity;
  bool is_flat;  // there is neither a^ij nor b^i

  // A quarter turn keeps the sign, as u is then a scalar.
  int sign_under_turn() const { return parity[0] * parity[1]; }
  friend bool operator==(const Shape&, const Shape&) = default;
};

// Past a face, u − u₀ is a multiple of its value in one cell inside.
struct FaceRule {
  Shape shape;
  blackthorn::Real3 finest_spacing;

  static bool is_outer(const Line& line, int cell) {
    return (cell < 0 && line.lower == Face::outer) || (cell >= line.cells && line.upper == Face::outer);
  }

  double factor(const Mesh& mesh, const Index3& cell) const {
    double sign = 1, dirichlet = 1, inner_r2 = 0, outer_r2 = 0;
    bool is_coarse = false;
    for (int axis = 0; axis < 3; ++axis) {
      const Line& line = mesh.lines[axis];
      const bool outer = is_outer(line, cell[axis]);
      const double inside = line.centre(line.wrapped(line.source_of(cell[axis])));
      const double here = outer ? line.centre(cell[axis]) : inside;
      inner_r2 += inside * inside;
      outer_r2 += here * here;
      is_coarse |= line.spacing != finest_spacing[axis];
      // The straight line that vanishes on the finest level's boundary points.
      if (outer) dirichlet *= (finest_spacing[axis] - line.spacing) / (finest_spacing[axis] + line.spacing);
      if (cell[axis] < 0 && line.lower == Face::reflected) sign *= shape.parity[axis];
    }
    if (shape.boundary == OuterBoundary::dirichlet) return sign * dirichlet;
    // If the origin is outside the box, a coarse ghost could lie right on it.
    if (inner_r2 == outer_r2 || (is_coarse && inner_r2 > outer_r2)) return sign;
    return sign * std::sqrt(inner_r2 / outer_r2);
  }
};

// T is double for the solution itself, and float for corrections, which obey the homogeneous conditions.
template <class T> class Halo {
 public:
  // `beyond` adds cells past the faces to the wanted ones.
  Halo(const Team& team, const Mesh& mesh, const Boxes& wanted, const Layout& layout, const FaceRule& rule,
       Corners corners, const Box& beyond = {})
      : exchange_(team, mesh, wanted, layout, corners, rule.shape.sign_under_turn()) {
    const bool keeps_boundary = std::is_same_v<T, double> && rule.shape.boundary == OuterBoundary::dirichlet;
    const auto add = [&](const Index3& cell) {
      Index3 source{};
      for (int axis = 0; axis < 3; ++axis) {
        if (keeps_boundary && FaceRule::is_outer(mesh.lines[axis], cell[axis])) return;
        source[axis] = mesh.lines[axis].source_of(cell[axis]);
      }
      const std::ptrdiff_t target = layout.offset(cell);
      ghosts_.push_back({target, static_cast<int>(layout.offset(source) - target), T(rule.factor(mesh, cell))});
    };
    Box rest = hull(box_of(wanted, mesh.part), beyond);
    for (int axis = 2; axis >= 0; --axis) {
      const Line& line = mesh.lines[axis];
      if (line.is_periodic()) continue;
      const int first = line.is_rotated() ? rest.begin[axis] : std::max(rest.begin[axis], 0);
      const int past_last = std::min(rest.end[axis], line.cells);
      for_each_cell(rest.with(axis, rest.begin[axis], first), add);
      for_each_cell(rest.with(axis, past_last, rest.end[axis]), add);
      rest = rest.with(axis, first, past_last);
    }
    // In the order of memory, the end of one row and the start of the next cost one cache miss together.
    std::ranges::stable_sort(ghosts_, {}, &Ghost::target);
  }

  void fill(T* data, T asymptote = 0) {
    exchange_(data);
    for (const Ghost& ghost : ghosts_)
      data[ghost.target] = asymptote + ghost.factor * (data[ghost.target + ghost.to_source] - asymptote);
  }

 private:
  struct Ghost {
    std::ptrdiff_t target;
    int to_source;
    T factor;
  };

  Exchange<T> exchange_;
  std::vector<Ghost> ghosts_;
};

}  // namespace Multigrid
