// xʸ for the cold pressure. Every step of a recovery waits for it, and xsimd's exp(y log x) is a long chain of
// dependent operations that took a fifth of a merger's time. This chain is short, and as exact.
#pragma once

#include <array>
#include <bit>
#include <blackthorn/simd.hpp>
#include <limits>
#include <numbers>

namespace HydroBase {
namespace power_series {

using blackthorn::Batch;

// log₂ m = s Σ cₙ s²ⁿ, with s = (m − 1) / (m + 1). These terms reach round-off for m between √½ and √2.
inline constexpr auto logarithm = [] {
  std::array<double, 10> c{};
  for (int n = 0; n < 10; ++n) c[n] = 2 * std::numbers::log2e / (2 * n + 1);
  return c;
}();

// 2ᶠ = Σ cₙ fⁿ, likewise for |f| ≤ ½.
inline constexpr auto exponential = [] {
  std::array<double, 14> c{1};
  for (int n = 1; n < 14; ++n) c[n] = c[n - 1] * std::numbers::ln2 / n;
  return c;
}();

// Estrin's scheme, which adds the terms in pairs.
template <class T, std::size_t N> Batch sum(const std::array<T, N>& c, const Batch& x) {
  if constexpr (N == 1) {
    return c[0];
  } else {
    std::array<Batch, (N + 1) / 2> pairs;
#pragma GCC unroll 8
    for (std::size_t n = 0; n < N; n += 2) pairs[n / 2] = n + 1 < N ? c[n] + c[n + 1] * x : Batch(c[n]);
    return sum(pairs, x * x);
  }
}

}  // namespace power_series

// For a positive x whose power lies between 1e-300 and 1e300. It is 0 for x = 0, and NaN for a negative x.
[[gnu::flatten]] inline blackthorn::Batch power(const blackthorn::Batch& x, const blackthorn::Batch& y) {
  using blackthorn::Batch, xsimd::bitwise_cast;
  using Bits = xsimd::batch<std::uint64_t>;
  constexpr int fraction_bits = 52;
  constexpr auto one = std::bit_cast<std::uint64_t>(1.0);
  // Adding this rounds a number, and leaves it in the lowest bits with the exponent's bias.
  constexpr double rounder = 0x1p52 + 1023;

  // x = 2ᵉ m
  const Bits bits = bitwise_cast<Bits>(x);
  const Bits biased_e = (bits + Bits(one - std::bit_cast<std::uint64_t>(std::numbers::sqrt2 / 2))) >> fraction_bits;
  const Batch e = bitwise_cast<Batch>(biased_e | Bits(std::bit_cast<std::uint64_t>(0x1p52))) - rounder;
  const Batch m = bitwise_cast<Batch>(bits + Bits(one) - (biased_e << fraction_bits)), s = (m - 1.0) / (m + 1.0);

  // xʸ = 2ⁿ 2ᶠ
  const Batch exponent = y * e + (y * s) * power_series::sum(power_series::logarithm, s * s);
  const Batch held = clip(exponent, Batch(-1000.0), Batch(1000.0)), n = held + rounder, f = held - (n - rounder);
  const Batch result =
      bitwise_cast<Batch>(bitwise_cast<Bits>(n) << fraction_bits) * power_series::sum(power_series::exponential, f);
  const Batch zero(0.0);
  return select(x > zero, result, select(x == zero, zero, Batch(std::numeric_limits<double>::quiet_NaN())));
}

}  // namespace HydroBase
