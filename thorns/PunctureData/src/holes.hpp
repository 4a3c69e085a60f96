// Brandt and Brügmann's punctures: ψ = 1 + Σ m / 2r + u, where ∇²u = −⅛ A_ij A^ij ψ⁻⁷.
#pragma once

#include <algorithm>
#include <vector>

#include "PunctureData/bindings.hpp"
#include "Tensors.hpp"

namespace PunctureData {

using namespace Tensors;

struct Hole {
  double mass;
  Vec<double> position, momentum, spin;
  double target_mass = 0;  // if there is one, `mass` starts as a guess

  bool has_target() const { return target_mass > 0; }
};

inline double length(const Vec<double>& v) { return std::sqrt(dot(v, v)); }

inline Vec<double> cross(const Vec<double>& a, const Vec<double>& b) {
  return vec([&](int i) { return a((i + 1) % 3) * b((i + 2) % 3) - a((i + 2) % 3) * b((i + 1) % 3); });
}

inline std::vector<Hole> holes_of(const Parameters& params) {
  std::vector<Hole> holes;
  holes.reserve(params.holes);
  for (int n = 0; n < params.holes; ++n)
    holes.push_back({params.target_mass[n] > 0 ? params.target_mass[n] : params.mass[n],
                     {{params.position_x[n], params.position_y[n], params.position_z[n]}},
                     {{params.momentum_x[n], params.momentum_y[n], params.momentum_z[n]}},
                     {{params.spin_x[n], params.spin_y[n], params.spin_z[n]}},
                     params.target_mass[n]});
  return holes;
}

// What is known in closed form at a point.
struct Background {
  double psi = 1;   // without u
  Sym<double> A{};  // Bowen and York's solution of the momentum constraint

  Background(const std::vector<Hole>& holes, const Vec<double>& x, double smallest_radius = 0) {
    for (const Hole& hole : holes) {
      const Vec<double> offset = x - hole.position, &P = hole.momentum, &S = hole.spin;
      const double inverse_r = 1 / std::max(length(offset), smallest_radius);
      const Vec<double> n = inverse_r * offset;
      const Vec<double> S_cross_n = cross(S, n);
      psi += hole.mass / 2 * inverse_r;
      A = A + square(inverse_r) * sym([&](auto i, auto j) {
                return 1.5 * (P(i) * n(j) + P(j) * n(i) - (delta(i, j) - n(i) * n(j)) * dot(P, n)) +
                       3 * inverse_r * (S_cross_n(i) * n(j) + S_cross_n(j) * n(i));
              });
    }
  }

  // −∇²u
  double source(double u) const { return contract(A, A) * (psi + u) / (8 * square(square(square(psi + u)))); }

  void store_slice(const auto& in, const blackthorn::ScalarPoint& p, double u) const {
    const double psi2 = square(psi + u);
    store(in.metric, p, square(psi2) * sym(delta));
    store(in.curv, p, (1 / psi2) * A);
  }
};

}  // namespace PunctureData
