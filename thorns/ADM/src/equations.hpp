// The ADM equations at one point. T is double or a SIMD batch; _up marks raised indices.
#pragma once

#include <numbers>

#include "Tensors.hpp"

namespace ADM {

using namespace Tensors;

// The only order of finite differences that ADM is compiled for.
inline constexpr int order = 2;

// ∂_t K_ij in vacuum with zero shift.
template <class T>
Sym<T> curv_rate(const T& alpha, const Sym<T>& DDalpha, const Sym<T>& ricci, const Sym<T>& K, const Sym<T>& g_up) {
  const Mat<T> K_mixed = dot(g_up, K);
  const T trace = sum([&](auto k) { return K_mixed(k, k); });
  return sym([&](auto i, auto j) {
    const T K_squared = sum([&](auto k) { return K(i, k) * K_mixed(k, j); });
    return alpha * (ricci(i, j) + trace * K(i, j) - 2.0 * K_squared) - DDalpha(i, j);
  });
}

// The spacetime's ⁽⁴⁾R_ij = 8π [S_ij − ½ γ_ij (S − ρ)].
template <class T> Sym<T> matter_ricci(const T& rho, const Sym<T>& S, const Sym<T>& g) {
  return 8 * std::numbers::pi * (S - 0.5 * (contract(inverse(g), S) - rho) * g);
}

// The Lie derivative of a_ij along the shift, less β^k ∂_k a_ij. dbeta(i, k) is ∂_i β^k.
template <class T> Sym<T> stretching(const Sym<T>& a, const Mat<T>& dbeta) {
  return sym(
      [&](auto i, auto j) { return sum([&](auto k) { return a(k, j) * dbeta(i, k) + a(i, k) * dbeta(j, k); }); });
}

// β^k ∂_k a_ij
template <class T> Sym<T> advection(const Vec<T>& beta, const Vec<Sym<T>>& da) {
  return sym([&](auto i, auto j) { return sum([&](auto k) { return beta(k) * da(k)(i, j); }); });
}

}  // namespace ADM
