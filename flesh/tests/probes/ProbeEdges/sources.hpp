// The probe's data are sums over sources, so a test can give them any symmetry by listing a source's images.
#pragma once

#include <cmath>
#include <numbers>

#include "ProbeEdges/bindings.hpp"

namespace ProbeEdges {

struct Source {
  Real3 position, u, v;

  // A bump if the degree is negative. Along a periodic axis a polynomial is constant.
  double profile(const blackthorn::ScalarPoint& p, const blackthorn::Centring& centring, int degree) const {
    double square = 0, slope = 1;
    for (int axis = 0; axis < 3; ++axis) {
      double distance = p.coordinate(axis, centring) - position[axis];
      if (p.grid->is_periodic(axis)) {
        const double radius = p.grid->interior().extent(axis) * p.grid->axes[axis].spacing / (2 * std::numbers::pi);
        distance = degree < 0 ? radius * std::sin(distance / radius) : 0;
      }
      square += distance * distance;
      slope += 0.05 * distance * v[axis];
    }
    double value = degree < 0 ? slope / (1 + 0.2 * square) : 1;
    for (int n = 0; n < degree; ++n) value *= slope;
    return value;
  }
  double cross(int axis) const { return u[(axis + 1) % 3] * v[(axis + 2) % 3] - u[(axis + 2) % 3] * v[(axis + 1) % 3]; }
};

inline Source source_number(const Parameters& params, int n) {
  const auto vector = [&](const auto& list) { return Real3{list[3 * n], list[3 * n + 1], list[3 * n + 2]}; };
  return {vector(params.position), vector(params.u), vector(params.v)};
}

}  // namespace ProbeEdges
