// For initial data that has a static conformal factor ψ.
#pragma once

#include <cmath>

#include "Tensors.hpp"

namespace StaticConformal {

// context.state<StaticConformal::Usage>(). The thorn that will write ψ says so at STARTUP.
struct Usage {
  bool has_factor = false;
};

// ψ = 1 + Σ strength / |x − centre| and its derivatives, at one point.
struct Factor {
  double psi = 1;
  Tensors::Vec<double> first{};
  Tensors::Sym<double> second{};

  // `offset` is x − centre.
  void add_pole(double strength, const Tensors::Vec<double>& offset) {
    const double inverse_r2 = 1 / dot(offset, offset), term = strength * std::sqrt(inverse_r2);
    psi += term;
    first = first - term * inverse_r2 * offset;
    second = second + Tensors::sym([&](auto i, auto j) {
               return term * inverse_r2 * (3 * offset(i) * offset(j) * inverse_r2 - Tensors::delta(i, j));
             });
  }

  double psi4() const { return Tensors::square(psi * psi); }

  // For a routine that WRITES the three groups.
  void store(const auto& in, const blackthorn::ScalarPoint& p) const {
    in.psi.store(p, psi);
    in.inverse_psi4.store(p, 1 / psi4());
    Tensors::store(in.confac_1derivs, p, 1 / psi * first);
    Tensors::store(in.confac_2derivs, p, 1 / psi * second);
  }
};

// From `place` to the nearest grid point. Components that are zero but for round-off are exactly zero.
inline blackthorn::Real3 offset_to_grid(const blackthorn::Grid& grid, const blackthorn::Real3& place) {
  const blackthorn::Box points = grid.all();
  blackthorn::Real3 offset{};
  for (int a = 0; a < 3; ++a) {
    const blackthorn::Axis& axis = grid.axes[a];
    const double nearest = std::round((place[a] - axis.coordinate(0)) / axis.spacing);
    offset[a] = axis.coordinate(std::clamp<double>(nearest, points.begin[a], points.end[a] - 1)) - place[a];
    if (std::abs(offset[a]) < 1e-9 * axis.spacing) offset[a] = 0;
  }
  return offset;
}

inline bool is_grid_point(const blackthorn::Grid& grid, const blackthorn::Real3& place) {
  return offset_to_grid(grid, place) == blackthorn::Real3{};
}

}  // namespace StaticConformal
