// What the shift and matter add to the vacuum rates of BSSNEquations.hpp, at one point.
#pragma once

#include <numbers>

#include "BSSNEquations.hpp"

namespace BSSN {

// ---- L_β without advection. dbeta(i, k) is ∂_i β^k, and ddbeta(i, j)(k) is ∂_i ∂_j β^k.

template <class T> T divergence(const Mat<T>& dbeta) {
  return sum([&](auto k) { return dbeta(k, k); });
}

// T_kj ∂_i β^k + T_ik ∂_j β^k − ⅔ T_ij ∂_k β^k, for a tensor density of weight −⅔.
template <class T> Sym<T> stretching(const Sym<T>& tensor, const Mat<T>& dbeta) {
  const T third_divergence = (1.0 / 3) * divergence(dbeta);
  const Mat<T> shear = mat([&](auto i, auto k) { return i == k ? dbeta(i, k) - third_divergence : dbeta(i, k); });
  return sym([&](auto i, auto j) {
    return sum([&](auto k) { return tensor(i, k) * shear(j, k); }) +
           sum([&](auto k) { return tensor(j, k) * shear(i, k); });
  });
}

// γ̃^jk ∂_j ∂_k β^i + ⅓ γ̃^ij ∂_j ∂_k β^k − Γ̃^j ∂_j β^i + ⅔ Γ̃^i ∂_k β^k
template <class T>
Vec<T> connection_shift_terms(const Sym<T>& gt_up, const Vec<T>& Gamma, const Mat<T>& dbeta,
                              const Sym<Vec<T>>& ddbeta) {
  const Vec<T> grad_divergence = dot(gt_up, vec([&](auto j) { return sum([&](auto k) { return ddbeta(j, k)(k); }); }));
  return vec([&](auto i) {
    return contract(gt_up, sym([&](auto j, auto k) { return ddbeta(j, k)(i); })) + (1.0 / 3) * grad_divergence(i) -
           sum([&](auto j) { return Gamma(j) * dbeta(j, i); }) + (2.0 / 3) * divergence(dbeta) * Gamma(i);
  });
}

// ---- Matter

template <class T> struct MatterRates {
  T K;
  Sym<T> At;
  Vec<T> Gamma;  // only where the momentum constraint has been used
};

// From ρ, S_i and S_ij.
template <class T>
MatterRates<T> matter_rates(const Fields<T>& u, const T& rho, const Vec<T>& momentum, const Sym<T>& physical_stress,
                            RicciScalar ricci_scalar) {
  const Sym<T> stress = u.exp_minus_4phi * physical_stress;
  const T S = contract(u.gt_up, stress), coupling = 8 * std::numbers::pi * u.alpha;
  // The Hamiltonian constraint brings 16πρ into the Ricci scalar.
  const T trace = ricci_scalar == RicciScalar::constraint ? S - 2.0 * rho : S;
  return {.K = 0.5 * coupling * (rho + S),
          .At = coupling * (((1.0 / 3) * trace) * u.gt - stress),
          .Gamma = (-2.0 * coupling) * dot(u.gt_up, momentum)};
}

}  // namespace BSSN
