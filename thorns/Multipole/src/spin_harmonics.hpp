// Spin-weighted spherical harmonics, ₛY_lm = (−1)^s √((2l + 1) / 4π) d^l_m,−s(θ) exp(imφ).
// With s = 0 they have the Condon-Shortley phase, and ₋₂Y₂₂ = √(5 / 64π) (1 + cos θ)² exp(2iφ).
#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>

namespace Multipole {

// ₛY_lm(θ, 0), from Wigner's sum. Its terms cancel, which costs about four digits at l = 16.
inline double polar_harmonic(int s, int l, int m, double theta) {
  const auto factorial = [](int n) { return std::tgamma(n + 1); };
  double sum = 0;
  for (int k = std::max(0, m + s); k <= std::min(l + m, l + s); ++k)
    sum += ((k + s) % 2 == 0 ? 1 : -1) * std::pow(std::cos(theta / 2), 2 * l + m + s - 2 * k) *
           std::pow(std::sin(theta / 2), 2 * k - m - s) /
           (factorial(l + m - k) * factorial(l + s - k) * factorial(k) * factorial(k - m - s));
  const double norm = factorial(l + m) * factorial(l - m) * factorial(l + s) * factorial(l - s);
  return std::sqrt(norm * (2 * l + 1) / (4 * std::numbers::pi)) * sum;
}

}  // namespace Multipole
