// Three-dimensional tensors over any number type, written as formulas of their indices:
//
//   const auto K_mixed = mat([&](auto i, auto j) { return sum([&](auto k) { return g_up(i, k) * K(k, j); }); });
//
// Each index is a compile-time constant, so nothing is left to loop over at run time.
#pragma once

#include <array>
#include <blackthorn/field.hpp>
#include <type_traits>

namespace Tensors {

template <int I> inline constexpr std::integral_constant<int, I> index{};

template <class T> struct Vec {
  std::array<T, 3> parts;

  constexpr const T& operator()(int i) const { return parts[i]; }
  constexpr const T& operator[](std::size_t n) const { return parts[n]; }
  // For a Mat.
  constexpr const auto& operator()(int i, int j) const { return parts[i](j); }
};

// Symmetric, stored like a group of grid functions: xx xy xz yy yz zz.
template <class T> struct Sym {
  std::array<T, 6> parts;

  static constexpr int position(int i, int j) { return i + j + (i * j > 0 ? 1 : 0); }
  constexpr const T& operator()(int i, int j) const { return parts[position(i, j)]; }
  constexpr const T& operator[](std::size_t n) const { return parts[n]; }
};

template <class T> using Mat = Vec<Vec<T>>;

// ---- Building tensors from a formula for one component

constexpr auto vec(const auto& component) {
  constexpr auto x = index<0>;
  return Vec<std::remove_cvref_t<decltype(component(x))>>{{component(x), component(index<1>), component(index<2>)}};
}

constexpr auto sym(const auto& component) {
  constexpr auto x = index<0>;
  constexpr auto y = index<1>;
  constexpr auto z = index<2>;
  return Sym<std::remove_cvref_t<decltype(component(x, x))>>{
      {component(x, x), component(x, y), component(x, z), component(y, y), component(y, z), component(z, z)}};
}

constexpr auto mat(const auto& component) {
  return vec([&](auto i) { return vec([&](auto j) { return component(i, j); }); });
}

// The sum over a repeated index.
constexpr auto sum(const auto& term) { return term(index<0>) + term(index<1>) + term(index<2>); }

constexpr double delta(int i, int j) { return i == j ? 1 : 0; }

template <class T> constexpr T square(const T& x) { return x * x; }

// ---- Algebra

template <class T> T dot(const Vec<T>& a, const Vec<T>& b) {
  return sum([&](auto i) { return a(i) * b(i); });
}

// a_ij b^j
template <class T> Vec<T> dot(const Sym<T>& a, const Vec<T>& b) {
  return vec([&](auto i) { return sum([&](auto j) { return a(i, j) * b(j); }); });
}

// a^ik b_kj
template <class T> Mat<T> dot(const Sym<T>& a, const Sym<T>& b) {
  return mat([&](auto i, auto j) { return sum([&](auto k) { return a(i, k) * b(k, j); }); });
}

// a^ij b_ij
template <class T> T contract(const Sym<T>& a, const Sym<T>& b) {
  const T off_diagonal = a(0, 1) * b(0, 1) + a(0, 2) * b(0, 2) + a(1, 2) * b(1, 2);
  return sum([&](auto i) { return a(i, i) * b(i, i); }) + 2.0 * off_diagonal;
}

// g^ik g^jl a_kl
template <class T> Sym<T> raise(const Sym<T>& g_up, const Sym<T>& a) {
  const Mat<T> mixed = dot(g_up, a);
  return sym([&](auto i, auto j) { return sum([&](auto l) { return mixed(i, l) * g_up(l, j); }); });
}

template <class T> Sym<T> cofactors(const Sym<T>& a) {
  return sym([&](int i, int j) {
    const auto next = [](int n, int steps) { return (n + steps) % 3; };
    return a(next(i, 1), next(j, 1)) * a(next(i, 2), next(j, 2)) -
           a(next(i, 1), next(j, 2)) * a(next(i, 2), next(j, 1));
  });
}

template <class T> T determinant(const Sym<T>& a) {
  const Sym<T> minors = cofactors(a);
  return sum([&](auto j) { return a(0, j) * minors(0, j); });
}

template <class T> Vec<T> operator*(const std::type_identity_t<T>& factor, const Vec<T>& a) {
  return vec([&](auto i) { return factor * a(i); });
}
template <class T> Sym<T> operator*(const std::type_identity_t<T>& factor, const Sym<T>& a) {
  return sym([&](auto i, auto j) { return factor * a(i, j); });
}
template <class T> Vec<T> operator+(const Vec<T>& a, const Vec<T>& b) {
  return vec([&](auto i) { return a(i) + b(i); });
}
template <class T> Sym<T> operator+(const Sym<T>& a, const Sym<T>& b) {
  return sym([&](auto i, auto j) { return a(i, j) + b(i, j); });
}
template <class T> Vec<T> operator-(const Vec<T>& a, const Vec<T>& b) {
  return vec([&](auto i) { return a(i) - b(i); });
}
template <class T> Sym<T> operator-(const Sym<T>& a, const Sym<T>& b) {
  return sym([&](auto i, auto j) { return a(i, j) - b(i, j); });
}

template <class T> Sym<T> inverse(const Sym<T>& a) { return T(1.0) / determinant(a) * cofactors(a); }

// a_ij less its trace with respect to g.
template <class T> Sym<T> trace_free(const Sym<T>& a, const Sym<T>& g, const Sym<T>& g_up) {
  return a - (contract(g_up, a) * (1.0 / 3)) * g;
}

// False for NaN too.
template <class T> auto is_positive_definite(const Sym<T>& a) {
  const T zero(0.0);
  return a(0, 0) > zero && cofactors(a)(2, 2) > zero && determinant(a) > zero;
}

template <class T> struct Christoffel {
  Vec<Sym<T>> lower;  // lower(k)(i, j) is Γ_kij
  Vec<Sym<T>> upper;  // upper(k)(i, j) is Γ^k_ij

  // dg(k)(i, j) is ∂_k g_ij.
  Christoffel(const Vec<Sym<T>>& dg, const Sym<T>& g_up)
      : lower(vec([&](auto k) {
          return sym([&](auto i, auto j) {
            if constexpr (k == i) return 0.5 * dg(j)(k, k);
            if constexpr (k == j) return 0.5 * dg(i)(k, k);
            return 0.5 * (dg(i)(j, k) + dg(j)(i, k) - dg(k)(i, j));
          });
        })),
        upper(vec([&](auto k) {
          return sym([&](auto i, auto j) { return sum([&](auto l) { return g_up(k, l) * lower(l)(i, j); }); });
        })) {}

  // g^ij Γ^k_ij
  Vec<T> contracted(const Sym<T>& g_up) const {
    return vec([&](auto k) { return contract(g_up, upper(k)); });
  }
  // D_i D_j f, from the partial derivatives of a scalar.
  Sym<T> hessian(const Vec<T>& df, const Sym<T>& ddf) const {
    return sym([&](auto i, auto j) {
      return ddf(i, j) - upper(0)(i, j) * df(0) - upper(1)(i, j) * df(1) - upper(2)(i, j) * df(2);
    });
  }
};

// ---- Groups of grid functions

template <class F, class T> Vec<T> load(const std::array<F, 3>& group, const blackthorn::PointOf<T>& p) {
  return vec([&](auto i) { return group[i](p); });
}

template <class F, class T> Sym<T> load(const std::array<F, 6>& group, const blackthorn::PointOf<T>& p) {
  return sym([&](auto i, auto j) { return group[Sym<T>::position(i, j)](p); });
}

template <class F, std::size_t N> void store(const std::array<F, N>& group, const auto& p, const auto& tensor) {
#pragma GCC unroll 6
  for (std::size_t n = 0; n < N; ++n) group[n].store(p, tensor[n]);
}

// For an accumulated group.
template <class F, std::size_t N> void add(const std::array<F, N>& group, const auto& p, const auto& tensor) {
#pragma GCC unroll 6
  for (std::size_t n = 0; n < N; ++n) group[n].add(p, tensor[n]);
}

template <class T> Vec<T> position(const blackthorn::PointOf<T>& p) {
  return vec([&](auto i) { return p.coordinate(i); });
}

}  // namespace Tensors
