// The difference operator of a level, in units in which the spacings are 1 and the diagonal term is 1.
// Its sign is that of −∇², so that the eigenvalues lie between 0 and about 2.
#pragma once

#include "floats.hpp"
#include "mesh.hpp"

namespace Multigrid {

// A general operator has a coefficient for each difference in `differences`. A flat one has only the first two, and
// the second then multiplies the whole Laplacian.
enum Term : std::uint8_t { potential, xx, yy, zz, xy, xz, yz, dx, dy, dz, term_count };
inline constexpr int laplacian = xx, flat_term_count = 2;

template <class V> using Terms = std::array<V, term_count>;

// What turns the equation's coefficient of each term into that of its difference.
inline Terms<double> difference_weights(const Mesh& mesh) {
  const auto inverse = [&](int axis) { return mesh.lines[axis].is_trivial() ? 0 : 1 / mesh.lines[axis].spacing; };
  const double x = inverse(0), y = inverse(1), z = inverse(2);
  return {1, x * x, y * y, z * z, x * y / 2, x * z / 2, y * z / 2, x / 2, y / 2, z / 2};
}

// Of the values at(offset) around a point. Each vanishes exactly on a constant, however the coefficients are rounded.
template <class V> Terms<V> differences(const auto& at, std::ptrdiff_t y, std::ptrdiff_t z) {
  const V u = at(0);
  const auto second = [&](std::ptrdiff_t s) { return (at(s) - u) + (at(-s) - u); };
  const auto mixed = [&](std::ptrdiff_t s, std::ptrdiff_t t) {
    return (at(s + t) - at(s - t)) - (at(t - s) - at(-s - t));
  };
  const auto first = [&](std::ptrdiff_t s) { return at(s) - at(-s); };
  return {u, second(1), second(y), second(z), mixed(1, y), mixed(1, z), mixed(y, z), first(1), first(y), first(z)};
}

template <bool is_flat> struct Stencil {
  std::array<const float*, term_count / 2> words;  // the coefficients, packed in pairs
  std::array<float, 3> axis_weights;               // of the flat Laplacian
  std::ptrdiff_t y_stride, z_stride;

  Floats operator()(const float* u, std::ptrdiff_t at) const {
    const auto d = differences<Floats>([&](std::ptrdiff_t step) { return load(u + at + step); }, y_stride, z_stride);
    const Floats first_word = load(words[0] + at);
    if constexpr (is_flat) {
      return first_of(first_word) * d[potential] -
             second_of(first_word) * (axis_weights[0] * d[xx] + axis_weights[1] * d[yy] + axis_weights[2] * d[zz]);
    } else {
      Floats even = first_of(first_word) * d[potential], odd = second_of(first_word) * d[xx];
#pragma GCC unroll 4
      for (int term = 2; term < term_count; term += 2) {
        const Floats word = load(words[term / 2] + at);
        even -= first_of(word) * d[term];
        odd += second_of(word) * d[term + 1];
      }
      return even - odd;
    }
  }
};

}  // namespace Multigrid
