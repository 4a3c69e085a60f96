// The equations are written in terms of φ. These classes get it from whichever variable carries it.
#pragma once

#include "BSSNEquations.hpp"

namespace BSSN {

using blackthorn::Batch;
using blackthorn::Point;

// φ = cf + ln ψ, where the static factor ψ is optional and is never differenced.
struct PhiVariable {
  static Batch exp_minus_4phi(const auto& in, const Point& p) {
    const Batch evolved = exp(-4.0 * in.cf(p));
    return in.inverse_psi4 ? evolved * in.inverse_psi4(p) : evolved;
  }

  static Batch exp_minus_2phi(const auto& in, const Point& p) { return sqrt(exp_minus_4phi(in, p)); }

  // φ's derivatives from those of cf.
  static Vec<Batch> gradient(const auto& in, const Point& p, const Vec<Batch>& dcf) {
    return in.inverse_psi4 ? dcf + load(in.confac_1derivs, p) : dcf;
  }
  static Sym<Batch> hessian(const auto& in, const Point& p, const Vec<Batch>& /*dcf*/, const Sym<Batch>& ddcf) {
    if (!in.inverse_psi4) return ddcf;
    const Vec<Batch> dpsi = load(in.confac_1derivs, p);
    return ddcf + load(in.confac_2derivs, p) - sym([&](auto i, auto j) { return dpsi(i) * dpsi(j); });
  }

  // ∂cf/∂φ
  static Batch slope(const auto& /*in*/, const Point& /*p*/) { return 1.0; }
};

// φ = −½ ln W
struct WVariable {
  static Batch floored(const auto& in, const Point& p) { return max(in.cf(p), Batch(in.params.W_floor)); }

  static Batch exp_minus_4phi(const auto& in, const Point& p) { return square(floored(in, p)); }

  static Batch exp_minus_2phi(const auto& in, const Point& p) { return floored(in, p); }

  static Vec<Batch> gradient(const auto& in, const Point& p, const Vec<Batch>& dW) {
    return -0.5 / floored(in, p) * dW;
  }
  static Sym<Batch> hessian(const auto& in, const Point& p, const Vec<Batch>& dW, const Sym<Batch>& ddW) {
    const Vec<Batch> dphi = gradient(in, p, dW);
    return -0.5 / floored(in, p) * ddW + sym([&](auto i, auto j) { return 2.0 * dphi(i) * dphi(j); });
  }

  static Batch slope(const auto& in, const Point& p) { return -2.0 * in.cf(p); }
};

// K_ij, from Ã_ij and its trace K.
template <class Variable> Sym<Batch> physical_curvature(const auto& in, const Point& p, const Batch& K) {
  return 1.0 / Variable::exp_minus_4phi(in, p) * (load(in.At, p) + (1.0 / 3) * K * load(in.gt, p));
}

// Calls body(PhiVariable) or body(WVariable).
void with_variable(const auto& params, const auto& body) {
  if (params.conformal_factor == "W")
    body(WVariable());
  else
    body(PhiVariable());
}

}  // namespace BSSN
