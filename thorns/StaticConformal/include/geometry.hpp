// Derivatives and curvature of the physical metric, with or without a static conformal factor.
//
//   READS: ADMBase::metric(everywhere), StaticConformal::inverse_psi4(everywhere)
//   READS: StaticConformal::confac_1derivs(interior), StaticConformal::confac_2derivs(interior)
//
//   const StaticConformal::AnyStencil stencil(in);
//   in.patch.for_interior([&](auto p) {
//     const StaticConformal::Geometry space(stencil, in.metric, p);
//     const auto R = contract(space.g_up, space.ricci());
//
// An evolution kernel takes its stencil from with_stencil, which is faster to run and much slower to compile.
#pragma once

#include <variant>

#include "Derivatives.hpp"

namespace StaticConformal {

using Tensors::Sym;
using Tensors::Vec;

// The six components of γ_ij or K_ij, whichever kind of view a routine has.
template <class F> using TensorFields = std::array<F, 6>;

// Differentiates a component f of γ_ij or K_ij by differencing f / ψ⁴ and adding ψ's derivatives exactly.
template <int Order, class Plain = Derivatives::Stencil<Order>> class FactoredStencil {
 public:
  explicit FactoredStencil(const auto& in)
      : plain_(*in.patch.grid), inverse_psi4_(in.inverse_psi4), dpsi_(in.confac_1derivs), ddpsi_(in.confac_2derivs) {}

  // ∂_i f
  auto first(const auto& f, const auto& p, int i) const {
    return psi4(p) * plain_.first(regular(f), p, i) + 4.0 * dpsi_[i](p) * f(p);
  }

  // ∂_i ∂_j f
  auto second(const auto& f, const auto& p, int i, int j) const {
    const auto cross = dpsi_[i](p) * plain_.first(regular(f), p, j) + dpsi_[j](p) * plain_.first(regular(f), p, i);
    return psi4(p) * (plain_.second(regular(f), p, i, j) + 4.0 * cross) +
           (4.0 * ddpsi_[Sym<double>::position(i, j)](p) + 12.0 * dpsi_[i](p) * dpsi_[j](p)) * f(p);
  }

 private:
  auto psi4(const auto& p) const { return 1.0 / inverse_psi4_(p); }
  auto regular(const auto& f) const {
    return [&](const auto& q) { return f(q) * inverse_psi4_(q); };
  }

  Plain plain_;
  blackthorn::Field inverse_psi4_;
  std::array<blackthorn::Field, 3> dpsi_;
  std::array<blackthorn::Field, 6> ddpsi_;
};

// Calls body(stencil) with the stencil for γ_ij and K_ij. Other fields, such as the lapse, take a plain one.
template <int Order, class Plain = Derivatives::Stencil<Order>> void with_stencil(const auto& in, const auto& body) {
  if (in.inverse_psi4)
    body(FactoredStencil<Order, Plain>(in));
  else
    body(Plain(*in.patch.grid));
}

// The same derivatives at the user's order, chosen at run time. The thorn must inherit Derivatives.
class AnyStencil {
 public:
  explicit AnyStencil(const auto& in) : stencil_(choose(in)) {}

  [[gnu::noinline, gnu::flatten]] blackthorn::Batch first(const blackthorn::Field& f, const blackthorn::Point& p,
                                                          int i) const {
    return std::visit([&](const auto& stencil) { return stencil.first(f, p, i); }, stencil_);
  }
  [[gnu::noinline, gnu::flatten]] blackthorn::Batch second(const blackthorn::Field& f, const blackthorn::Point& p,
                                                           int i, int j) const {
    return std::visit([&](const auto& stencil) { return stencil.second(f, p, i, j); }, stencil_);
  }

 private:
  using Choice =
      std::variant<Derivatives::Stencil<2>, Derivatives::Stencil<4>, Derivatives::Stencil<6>, Derivatives::Stencil<8>,
                   FactoredStencil<2>, FactoredStencil<4>, FactoredStencil<6>, FactoredStencil<8>>;

  static Choice choose(const auto& in) {
    Choice choice = Derivatives::Stencil<2>(*in.patch.grid);
    Derivatives::with_order<8>(in.context.template service<Derivatives::Scheme>().order, [&]<int Order> {
      with_stencil<Order>(in, [&](const auto& stencil) { choice = stencil; });
    });
    return choice;
  }

  Choice stencil_;
};

// gradient(stencil, tensor, p)(k)(i, j) is ∂_k T_ij, for T_ij = γ_ij or K_ij.
template <class F> auto gradient(const auto& stencil, const TensorFields<F>& tensor, const auto& p) {
  return Tensors::vec([&](auto k) {
    return Tensors::sym([&](auto i, auto j) { return stencil.first(tensor[Sym<F>::position(i, j)], p, k); });
  });
}

// The geometry of the slice at one point.
template <class Stencil, class F, class T> class Geometry {
 public:
  Geometry(const Stencil& stencil, const TensorFields<F>& metric, const blackthorn::PointOf<T>& p)
      : g(Tensors::load(metric, p)),
        g_up(inverse(g)),
        dg(gradient(stencil, metric, p)),
        christoffel(dg, g_up),
        stencil_(stencil),
        metric_(metric),
        p_(p) {}

  Sym<T> g, g_up;  // γ_ij and γ^ij
  Vec<Sym<T>> dg;  // dg(k)(i, j) is ∂_k γ_ij
  Tensors::Christoffel<T> christoffel;

  // ∂_k ∂_l γ_ij
  T ddg(int k, int l, int i, int j) const {
    return stencil_.second(metric_[Sym<T>::position(i, j)], p_, std::min(k, l), std::max(k, l));
  }

  // R_ikjl
  T riemann(int i, int k, int j, int l) const {
    const auto& [lower, upper] = christoffel;
    return 0.5 * (ddg(k, j, i, l) + ddg(i, l, k, j) - ddg(i, j, k, l) - ddg(k, l, i, j)) +
           Tensors::sum([&](auto m) { return lower(m)(k, j) * upper(m)(i, l) - lower(m)(k, l) * upper(m)(i, j); });
  }

  // R_ij = γ^kl R_ikjl. Riemann's six independent components need only 21 of the 36 second derivatives.
  Sym<T> ricci() const {
    const auto dual = Tensors::sym([&](auto a, auto b) { return riemann(next(a), last(a), next(b), last(b)); });
    return Tensors::sym([&](auto i, auto j) {
      return g_up(next(i), next(j)) * dual(last(i), last(j)) + g_up(last(i), last(j)) * dual(next(i), next(j)) -
             g_up(next(i), last(j)) * dual(last(i), next(j)) - g_up(last(i), next(j)) * dual(next(i), last(j));
    });
  }

  // covariant_gradient(curv)(k)(i, j) is D_k K_ij. The routine READS curv everywhere.
  template <class G> Vec<Sym<T>> covariant_gradient(const TensorFields<G>& curv) const {
    const Sym<T> K = Tensors::load(curv, p_);
    const Vec<Sym<T>> dK = gradient(stencil_, curv, p_);
    const auto& Gamma = christoffel.upper;
    return Tensors::vec([&](auto k) {
      return Tensors::sym([&](auto i, auto j) {
        return dK(k)(i, j) - Tensors::sum([&](auto m) { return Gamma(m)(k, i) * K(m, j) + Gamma(m)(k, j) * K(i, m); });
      });
    });
  }

 private:
  // (a, next(a), last(a)) is a cyclic order of the axes.
  static constexpr int next(int a) { return (a + 1) % 3; }
  static constexpr int last(int a) { return (a + 2) % 3; }

  const Stencil& stencil_;
  const TensorFields<F>& metric_;
  blackthorn::PointOf<T> p_;
};

}  // namespace StaticConformal
