// What a method does to an undamped wave.
#pragma once

#include <complex>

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

// The largest ωΔt up to which no oscillation grows; 0 if even slow ones do.
inline double stability_limit(const Method& method) {
  const auto grows = [&](double phase) { return std::norm(amplification(method, {0, phase})) > 1 + 1e-14; };
  constexpr double scan = 1.0 / 64, slow = 0.5;
  double stable = 0;
  while (!grows(stable + scan)) stable += scan;
  if (stable < slow) return 0;
  for (double step = scan / 2; step > 1e-13; step /= 2)
    if (!grows(stable + step)) stable += step;
  return stable;
}

}  // namespace MoL
