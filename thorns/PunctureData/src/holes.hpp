// Brandt and Brügmann's punctures: ψ = 1 + Σ m / 2r + u, where ∇²u = −⅛ A_ij A^ij ψ⁻⁷.
#pragma once

#include <vector>

#include "PunctureData/bindings.hpp"
#include "Tensors.hpp"

namespace PunctureData {

using namespace Tensors;

struct Hole {
  double mass;
  Vec<double> position, momentum, spin;
};

inline std::vector<Hole> holes_of(const Parameters& params) {
  std::vector<Hole> holes;
  holes.reserve(params.holes);
  for (int n = 0; n < params.holes; ++n)
    holes.push_back({params.mass[n],
                     {{params.position_x[n], params.position_y[n], params.position_z[n]}},
                     {{params.momentum_x[n], params.momentum_y[n], params.momentum_z[n]}},
                     {{params.spin_x[n], params.spin_y[n], params.spin_z[n]}}});
  return holes;
}

// What is known in closed form at a point.
struct Background {
  double psi = 1;   // without u
  Sym<double> A{};  // Bowen and York's solution of the momentum constraint

  Background(const std::vector<Hole>& holes, const Vec<double>& x) {
    for (const Hole& hole : holes) {
      const Vec<double> offset = x - hole.position, &P = hole.momentum, &S = hole.spin;
      const double inverse_r = 1 / std::sqrt(dot(offset, offset));
      const Vec<double> n = inverse_r * offset;
      const auto S_cross_n =
          vec([&](int i) { return S((i + 1) % 3) * n((i + 2) % 3) - S((i + 2) % 3) * n((i + 1) % 3); });
      psi += hole.mass / 2 * inverse_r;
      A = A + square(inverse_r) * sym([&](auto i, auto j) {
                return 1.5 * (P(i) * n(j) + P(j) * n(i) - (delta(i, j) - n(i) * n(j)) * dot(P, n)) +
                       3 * inverse_r * (S_cross_n(i) * n(j) + S_cross_n(j) * n(i));
              });
    }
  }

  // −∇²u
  double source(double u) const { return contract(A, A) * (psi + u) / (8 * square(square(square(psi + u)))); }
};

}  // namespace PunctureData
