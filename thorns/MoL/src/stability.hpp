// What a method does to the modes of linear equations.
#pragma once

#include <algorithm>
#include <complex>
#include <limits>

#include "MoL.hpp"

namespace MoL {

inline int copies_used(const Method& method) {
  int highest = 0;
  for (const blackthorn::Stage& stage : method.stages)
    highest = std::max({highest, stage.output, stage.blend ? stage.blend->target : 0});
  return highest + 1;
}

// The factor by which one step multiplies the solution of ∂_t u = λ u, for z = λ Δt.
inline std::complex<double> amplification(const Method& method, std::complex<double> z) {
  std::vector<std::complex<double>> u(copies_used(method), 1.0);
  int current = 0;
  for (const blackthorn::Stage& stage : method.stages) {
    if (const auto& blend = stage.blend)
      u[blend->target] = u[blend->first] + blend->second_weight * (u[blend->second] - u[blend->first]) +
                         blend->third_weight * (u[blend->third] - u[blend->first]);
    u[stage.output] = u[stage.base] + stage.step * z * u[current];
    current = stage.output;
  }
  return u[current];
}

inline bool grows(const Method& method, std::complex<double> z) {
  return !(std::norm(amplification(method, z)) <= 1 + 1e-14);
}

// How far z can go from 0 in a direction of length 1 before the solution grows.
inline double stable_reach(const Method& method, std::complex<double> direction) {
  constexpr double scan = 1.0 / 64, farthest = 1000;
  double stable = 0;
  while (stable < farthest && !grows(method, (stable + scan) * direction)) stable += scan;
  for (double step = scan / 2; step > 1e-13; step /= 2)
    if (!grows(method, (stable + step) * direction)) stable += step;
  return stable;
}

// The largest ωΔt up to which no oscillation grows; 0 if even slow ones do.
inline double stability_limit(const Method& method) {
  constexpr double slow = 0.5;
  const double stable = stable_reach(method, {0, 1});
  return stable < slow ? 0 : stable;
}

// A method that amplifies slow oscillations a little at any step, as Heun's does, is still of use up to |λ| Δt = 1.
inline double largest_stable_step(const Method& method, const std::vector<std::complex<double>>& rates) {
  const double least_reach = stability_limit(method) == 0 ? 1 : 0;
  double step = std::numeric_limits<double>::infinity();
  for (const std::complex<double> rate : rates)
    if (const double size = std::abs(rate); size > 0 && (std::isinf(step) || grows(method, step * rate)))
      step = std::min(step, std::max(least_reach, stable_reach(method, rate / size)) / size);
  return step;
}

}  // namespace MoL
