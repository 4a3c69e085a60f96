// Brill's metric Ψ⁴ [e^2q (dρ² + dz²) + ρ² dφ²] and its Hamiltonian constraint, which times e^2q reads
//
//   ∇²Ψ + (e^2q − 1) Ψ_φφ / ρ² + 2 e^2q q_φ Ψ_φ / ρ² + V Ψ = 0,
//   V = ¼ (q_ρρ + q_zz) + e^2q (½ q_φφ + ¾ q_φ²) / ρ²,
//
// with the flat Laplacian. Everything here is regular on the axis.
#pragma once

#include <cmath>

#include "Tensors.hpp"

namespace BrillData {

class Wave {
 public:
  // q = a exp(−r²) P, with P = s + c cos²(mφ) h, h = s² / (1 + s) and s = ρ².
  Wave(double a, double c, int m, const Tensors::Vec<double>& position) : x_(position(0)), y_(position(1)) {
    using Tensors::square;
    const double s = x_ * x_ + y_ * y_, z2 = square(position(2)), envelope = a * std::exp(-s - z2);

    // The angle within its quadrant, so that mirrored points get the same bits.
    const double angle = c == 0 ? 0 : 2 * m * std::atan2(std::abs(y_), std::abs(x_));
    const double lobe = c * (1 + std::cos(angle)) / 2;
    const double lobe_phi = -c * m * std::sin(angle) * (x_ * y_ < 0 ? -1 : 1);
    const double lobe_phiphi = -2 * c * m * m * std::cos(angle);

    const double t = 1 / (1 + s);
    const double P = s + lobe * s * s * t, P_s = 1 + lobe * (1 - t * t), P_ss = 2 * lobe * t * t * t;
    const double q = envelope * P;
    const double q_rhorho = envelope * (2 * (P_s - P) + 4 * s * (P_ss - 2 * P_s + P));
    const double q_zz = (4 * z2 - 2) * q;
    const double q_phi_over_s = envelope * lobe_phi * s * t, q_phiphi_over_s = envelope * lobe_phiphi * s * t;

    e2q_ = std::exp(2 * q);
    excess_ = s > 0 ? std::expm1(2 * q) / s : 0;
    twist_ = 2 * e2q_ * q_phi_over_s;
    potential_ = (q_rhorho + q_zz) / 4 + e2q_ * (q_phiphi_over_s / 2 + 0.75 * s * square(q_phi_over_s));
  }

  // The metric without Ψ⁴.
  Tensors::Sym<double> conformal_metric() const {
    return {{e2q_ - excess_ * y_ * y_, excess_ * x_ * y_, 0, e2q_ - excess_ * x_ * x_, 0, e2q_}};
  }

  // The coefficients of ∂_i ∂_j Ψ and ∂_i Ψ, from ∂_φ = x ∂_y − y ∂_x.
  Tensors::Sym<double> principal() const {
    return {{1 + excess_ * y_ * y_, -excess_ * x_ * y_, 0, 1 + excess_ * x_ * x_, 0, 1}};
  }
  Tensors::Vec<double> drift() const { return {{-excess_ * x_ - twist_ * y_, -excess_ * y_ + twist_ * x_, 0}}; }
  double potential() const { return potential_; }

 private:
  double x_, y_;
  double e2q_;
  double excess_;  // (e^2q − 1) / ρ²
  double twist_;   // 2 e^2q q_φ / ρ²
  double potential_;
};

}  // namespace BrillData
