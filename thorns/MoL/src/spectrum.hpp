// The rates λ of a signal's Fourier modes on a grid: ∂_t u = λ u.
#pragma once

#include <array>
#include <complex>
#include <numbers>

#include "Speeds.hpp"

namespace MoL {

// Centred differences of exp(iθn) give i Σ 2 w_n sin nθ and −Σ (4 w_n / n)(1 − cos nθ), with these weights w_n.
inline std::array<double, 4> centred_weights(int order) {
  if (order <= 2) return {1.0 / 2};
  if (order <= 4) return {2.0 / 3, -1.0 / 12};
  if (order <= 6) return {3.0 / 4, -3.0 / 20, 1.0 / 60};
  return {4.0 / 5, -1.0 / 5, 4.0 / 105, -1.0 / 280};
}

// The mode whose phase grows by θ from point to point, along each axis that has more than one.
inline std::complex<double> rate_of_mode(const Signal& signal, const blackthorn::Grid& grid, double theta) {
  double per_length = 0, per_area = 0;
  for (int axis = 0; axis < 3; ++axis) {
    if (grid.interior().extent(axis) == 1) continue;
    per_length += 1 / grid.axes[axis].spacing;
    per_area += 1 / (grid.axes[axis].spacing * grid.axes[axis].spacing);
  }
  double first = 0, second = 0;
  for (int n = 1; const double weight : centred_weights(signal.order)) {
    first += 2 * weight * std::sin(n * theta);
    second += 4 * weight / n * (1 - std::cos(n * theta));
    ++n;
  }
  const double decay = signal.damping + signal.diffusivity * second * per_area +
                       signal.dissipation * std::pow(std::sin(theta / 2), signal.order + 2) * per_length;
  if (signal.differences == Differences::upwind_fluxes)
    return signal.speed * per_length * (std::polar(1.0, theta) - 1.0) - decay;
  const double k_squared = (signal.differences == Differences::first_derivatives ? first * first : second) * per_area;
  return {-decay, std::hypot(signal.speed * std::sqrt(k_squared), signal.mass)};
}

inline std::vector<std::complex<double>> spectrum(const Signal& signal, const blackthorn::Grid& grid) {
  constexpr int samples = 64;
  std::vector<std::complex<double>> rates;
  for (int n = samples; n > 0; --n) rates.push_back(rate_of_mode(signal, grid, std::numbers::pi * n / samples));
  return rates;
}

}  // namespace MoL
