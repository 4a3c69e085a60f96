// The choices of f in dα/dt = −f(α) α² K. With d ln γ/dt = −2αK, each integrates to α = lapse(F, γ).
#pragma once

#include <blackthorn/simd.hpp>

namespace AlgebraicSlicing {

using blackthorn::Batch;

// f = N, and α = F γ^(N/2).
struct Constant {
  double N;

  template <class T> T f_alpha2(const T& alpha) const { return N * alpha * alpha; }
  Batch constant(const Batch& alpha, const Batch& gamma) const { return alpha / power(gamma); }
  Batch lapse(const Batch& F, const Batch& gamma) const { return F * power(gamma); }

 private:
  Batch power(const Batch& gamma) const { return exp(0.5 * N * log(gamma)); }
};

// f = N / α, and α = F + (N/2) ln γ.
struct OnePlusLog {
  double N;

  template <class T> T f_alpha2(const T& alpha) const { return N * alpha; }
  Batch constant(const Batch& alpha, const Batch& gamma) const { return alpha - 0.5 * N * log(gamma); }
  Batch lapse(const Batch& F, const Batch& gamma) const { return F + 0.5 * N * log(gamma); }
};

// f = 1 + κ / α², and α² = F γ − κ. The root cannot follow a lapse through zero, and stops there.
struct ShockAvoiding {
  double kappa;

  template <class T> T f_alpha2(const T& alpha) const { return alpha * alpha + kappa; }
  Batch constant(const Batch& alpha, const Batch& gamma) const { return f_alpha2(alpha) / gamma; }
  Batch lapse(const Batch& F, const Batch& gamma) const { return sqrt(max(F * gamma - kappa, Batch(0.0))); }
};

}  // namespace AlgebraicSlicing
