// Centred finite differences of second to eighth order, at one point.
#pragma once

#include <string>
#include <utility>

#include "Tensors.hpp"

namespace Derivatives {

using Tensors::Mat;
using Tensors::Sym;
using Tensors::Vec;

// The user's choices: context.service<Derivatives::Scheme>().
struct Scheme {
  int order = 2;
  bool upwind = false;
  double dissipation = 0;
  bool weaken_dissipation = false;
};

// Calls body.template operator()<order>(), so that the order is a constant inside the loops.
// with_order<8> compiles the body for the eighth order too.
template <int Highest = 6> void with_order(int order, const auto& body) {
  if (order > Highest)
    throw blackthorn::InputError("Derivatives::order = " + std::to_string(order) +
                                 " is more than an active thorn was compiled for; it needs with_order<8>");
  if (order == 2) body.template operator()<2>();
  if (order == 4) body.template operator()<4>();
  if (order == 6) body.template operator()<6>();
  if constexpr (Highest >= 8)
    if (order == 8) body.template operator()<8>();
}

// The weights of f(n) − f(−n) in Δx f′, and of f(n) + f(−n) in Δx² f″, for n = 1, 2, ...
template <int Order> struct Weights;
template <> struct Weights<2> {
  static constexpr std::array first{1.0 / 2}, second{1.0};
};
template <> struct Weights<4> {
  static constexpr std::array first{8.0 / 12, -1.0 / 12}, second{16.0 / 12, -1.0 / 12};
};
template <> struct Weights<6> {
  static constexpr std::array first{45.0 / 60, -9.0 / 60, 1.0 / 60}, second{270.0 / 180, -27.0 / 180, 2.0 / 180};
};
template <> struct Weights<8> {
  static constexpr std::array first{672.0 / 840, -168.0 / 840, 32.0 / 840, -3.0 / 840};
  static constexpr std::array second{8064.0 / 5040, -1008.0 / 5040, 128.0 / 5040, -9.0 / 5040};
};

// term(1) + ... + term(Count), unrolled.
template <int Count> auto sum_to(const auto& term) {
  if constexpr (Count == 1)
    return term(Tensors::index<1>);
  else
    return sum_to<Count - 1>(term) + term(Tensors::index<Count>);
}

// A function f is a field, or anything else that gives a number at a point. Derivative indices come first:
// gradient(metric, p)(k)(i, j) is ∂_k g_ij. Opposite points are paired first, which keeps reflections exact.
template <int Order> class Stencil {
 public:
  explicit Stencil(const blackthorn::Grid& grid) {
    for (int i = 0; i < 3; ++i) first_scale_[i] = W::first[0] / grid.axes[i].spacing;
    for (int i = 0; i < 3; ++i)
      for (int j = i; j < 3; ++j)
        second_scale_[Sym<double>::position(i, j)] =
            (i == j ? W::second[0] : W::first[0] * W::first[0]) / (grid.axes[i].spacing * grid.axes[j].spacing);
  }

  // ∂_i f
  auto first(const auto& f, const auto& p, int i) const { return first_scale_[i] * difference(f, p, i); }

  // ∂_i ∂_j f
  auto second(const auto& f, const auto& p, int i, int j) const {
    return second_scale_[Sym<double>::position(i, j)] * second_difference(f, p, i, j);
  }

  auto gradient(const auto& f, const auto& p) const {
    return Tensors::vec([&](auto k) { return first(f, p, k); });
  }
  template <class F> auto gradient(const std::array<F, 3>& vector, const auto& p) const {
    return Tensors::mat([&](auto k, auto i) { return first(vector[i], p, k); });
  }
  template <class F> auto gradient(const std::array<F, 6>& tensor, const auto& p) const {
    return Tensors::vec([&](auto k) {
      return Tensors::sym([&](auto i, auto j) { return first(tensor[Sym<F>::position(i, j)], p, k); });
    });
  }

  auto hessian(const auto& f, const auto& p) const {
    return Tensors::sym([&](auto k, auto l) { return second(f, p, k, l); });
  }

  // The flat Laplacian.
  auto laplacian(const auto& f, const auto& p) const {
    return Tensors::sum([&](auto k) { return second(f, p, k, k); });
  }

  // The operator g^kl ∂_k ∂_l, to be called as laplacian(f, p) on several functions.
  template <class T> auto laplacian(const Sym<T>& g_up) const {
    const auto weight_of = [&](auto k, auto l) {
      const T scaled = second_scale_[Sym<T>::position(k, l)] * g_up(k, l);
      return k == l ? scaled : scaled + scaled;
    };
    return [weight = Tensors::sym(weight_of)](const auto& f, const auto& p) {
      const auto term = [&](int k, int l) { return weight(k, l) * second_difference(f, p, k, l); };
      return term(0, 0) + term(1, 1) + term(2, 2) + term(0, 1) + term(0, 2) + term(1, 2);
    };
  }

 private:
  using W = Weights<Order>;
  static constexpr int reach = Order / 2;

  // The nearest points have weight 1, which saves a multiplication; the scales make up for it.
  static auto difference(const auto& f, const auto& p, int i) {
    return sum_to<reach>([&]<int N>(std::integral_constant<int, N>) {
      constexpr double weight = W::first[N - 1] / W::first[0];
      return weight * (f(p.shifted(i, N)) - f(p.shifted(i, -N)));
    });
  }

  static auto second_difference(const auto& f, const auto& p, int i, int j) {
    if (i != j) return difference([&](const auto& q) { return difference(f, q, j); }, p, i);
    const auto twice_centre = f(p) + f(p);
    return sum_to<reach>([&]<int N>(std::integral_constant<int, N>) {
      constexpr double weight = W::second[N - 1] / W::second[0];
      return weight * (f(p.shifted(i, N)) + f(p.shifted(i, -N)) - twice_centre);
    });
  }

  std::array<double, 3> first_scale_{};
  std::array<double, 6> second_scale_{};
};

}  // namespace Derivatives
