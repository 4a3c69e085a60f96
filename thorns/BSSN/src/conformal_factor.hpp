// The equations are written in terms of φ. These classes get it from whichever variable carries it.
#pragma once

#include "BSSN/bindings.hpp"
#include "Derivatives.hpp"
#include "equations.hpp"

namespace BSSN {

using blackthorn::Batch;
using blackthorn::Point;

// φ = cf + ln ψ, where the static factor ψ is optional and is never differenced.
struct PhiVariable {
  static Batch exp_minus_4phi(const auto& in, const Point& p) {
    const Batch evolved = exp(-4.0 * in.cf(p));
    return in.inverse_psi4 ? evolved * in.inverse_psi4(p) : evolved;
  }

  static Partials<Batch> derivatives(const auto& in, const auto& d, const Point& p) {
    const Partials<Batch> evolved{d.gradient(in.cf, p), d.hessian(in.cf, p)};
    if (!in.inverse_psi4) return evolved;
    const Vec<Batch> dpsi = load(in.confac_1derivs, p);
    return {evolved.first + dpsi,
            evolved.second + load(in.confac_2derivs, p) - sym([&](auto i, auto j) { return dpsi(i) * dpsi(j); })};
  }

  // ∂cf/∂φ
  static Batch slope(const auto& /*in*/, const Point& /*p*/) { return 1.0; }
};

// φ = −½ ln W
struct WVariable {
  static Batch floored(const auto& in, const Point& p) { return max(in.cf(p), Batch(in.params.W_floor)); }

  static Batch exp_minus_4phi(const auto& in, const Point& p) { return square(floored(in, p)); }

  static Partials<Batch> derivatives(const auto& in, const auto& d, const Point& p) {
    const Batch scale = -0.5 / floored(in, p);
    const Vec<Batch> dphi = scale * d.gradient(in.cf, p);
    return {dphi, scale * d.hessian(in.cf, p) + sym([&](auto i, auto j) { return 2.0 * dphi(i) * dphi(j); })};
  }

  static Batch slope(const auto& in, const Point& p) { return -2.0 * in.cf(p); }
};

// Calls body(PhiVariable) or body(WVariable).
void with_variable(const Parameters& params, const auto& body) {
  if (params.conformal_factor == "W")
    body(WVariable());
  else
    body(PhiVariable());
}

// Calls body(stencil) at the user's order.
void with_stencil(const auto& in, const auto& body) {
  Derivatives::with_order(in.context.template service<Derivatives::Scheme>().order,
                          [&]<int Order>() { body(Derivatives::Stencil<Order>(*in.patch.grid)); });
}

}  // namespace BSSN
