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

  // Calls body(at, u, A u) for each vector from `begin` up to `end`, with the same `differences` as above.
  // Neighbours along x are shifted in from the adjacent vectors, because unaligned loads would limit the speed.
  void along(const float* u, std::ptrdiff_t begin, std::ptrdiff_t end, const auto& body) const {
    const std::ptrdiff_t y = y_stride, z = z_stride;
    Cross before = cross_at(u + begin - width), here = cross_at(u + begin);
    for (std::ptrdiff_t at = begin; at < end; at += width) {
      const float* centre = u + at;
      prefetch_ahead(centre + z + y);
#pragma GCC unroll 5
      for (int n = 0; n < (is_flat ? flat_term_count : term_count) / 2; ++n) prefetch_ahead(words[n] + at);
      const Cross after = cross_at(centre + width);
      const auto left = [&](Floats Cross::*part) { return shifted<width - 1>(before.*part, here.*part); };
      const auto right = [&](Floats Cross::*part) { return shifted<1>(here.*part, after.*part); };
      const auto second = [&](const Floats& a, const Floats& b) { return (a - here.u) + (b - here.u); };
      const Floats west = left(&Cross::u), east = right(&Cross::u);
      Terms<Floats> d{here.u, second(west, east), second(load(centre - y), load(centre + y)),
                      second(load(centre - z), load(centre + z))};
      if constexpr (!is_flat) {
        d[xy] = right(&Cross::dy) - left(&Cross::dy);
        d[xz] = right(&Cross::dz) - left(&Cross::dz);
        d[yz] = (load(centre + z + y) - load(centre + z - y)) - (load(centre - z + y) - load(centre - z - y));
        d[dx] = east - west;
        d[dy] = here.dy;
        d[dz] = here.dz;
      }
      body(at, here.u, weighted_sum(d, at));
      before = here;
      here = after;
    }
  }

 private:
  struct Cross {
    Floats u, dy, dz;
  };
  Cross cross_at(const float* u) const {
    return {load(u), load(u + y_stride) - load(u - y_stride), load(u + z_stride) - load(u - z_stride)};
  }

  Floats weighted_sum(const Terms<Floats>& d, std::ptrdiff_t at) const {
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
