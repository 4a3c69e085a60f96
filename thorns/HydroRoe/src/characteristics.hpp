// The eigenvalues and eigenvectors of the flux Jacobian ∂F^x/∂U, for any metric, shift and equation of state.
#pragma once

#include "valencia.hpp"

namespace HydroRoe {

// c_s² = (∂p/∂ρ + p/ρ² ∂p/∂ε) / h
template <class T> T sound_speed_squared(const Fluid<T>& fluid, const T& by_rho, const T& by_eps) {
  return (fluid.rho * by_rho + fluid.press * (by_eps / fluid.rho)) / fluid.rho_h;
}

// One thing for each eigenspace: the two sound waves, and the entropy wave and two shear waves that move with the flow.
template <class T> struct Waves {
  T minus, material, plus;
};

// The wave speeds Λ relative to the normal observer.
template <class T>
Waves<T> normal_speeds(const Fluid<T>& fluid, const T& cs2, const Geometry<T>& geometry, int axis = 0) {
  const T vx = fluid.v(axis), slowing = 1.0 - fluid.v2 * cs2;
  const T drift = vx * (1.0 - cs2), scale = 1.0 / slowing;
  const T spread = sqrt(cs2 * (1.0 - fluid.v2) * (geometry.g_up(axis, axis) * slowing - vx * drift));
  return {(drift - spread) * scale, vx, (drift + spread) * scale};
}

// λ = α Λ − β^x
template <class T> Waves<T> eigenvalues(const Waves<T>& Lambda, const Geometry<T>& geometry, int axis = 0) {
  const auto lambda = [&](const T& speed) { return geometry.alpha * speed - geometry.beta(axis); };
  return {lambda(Lambda.minus), lambda(Lambda.material), lambda(Lambda.plus)};
}

// Splits a jump in U into eigenvectors. `kappa` is (∂p/∂ε) / ρ.
//
// Only sound waves change p and v^x. So the jump's δp and δv^x give the two amplitudes, and what is left over is the
// sum of the three material waves.
template <class T>
Waves<Conserved<T>> decompose(const Conserved<T>& jump, const Fluid<T>& fluid, const T& cs2, const T& kappa,
                              const Waves<T>& Lambda, const Geometry<T>& geometry) {
  const T vx = fluid.v(0), v2 = fluid.v2;
  const T hW = fluid.rho_h * fluid.W / fluid.rho;

  const T dE = jump.tau + jump.D;
  const T dp =
      ((cs2 - kappa) * hW * (1.0 - v2) * jump.D - (cs2 + kappa) * dot(fluid.v, jump.S) + (kappa + v2 * cs2) * dE) /
      (1.0 - v2 * cs2);
  const T dv = dot(geometry.g_up, jump.S)(0) - vx * (dE + dp);  // ρ h W² δv^x

  // A sound wave has δp = −V ρ h W² δv^x.
  const auto impedance = [&](const T& speed) { return (vx - speed) / (geometry.g_up(0, 0) - vx * speed); };
  const T V_minus = impedance(Lambda.minus), V_plus = impedance(Lambda.plus);

  const auto sound_wave = [&](const T& speed, const T& V, const T& V_other) {
    const Vec<T> direction{{fluid.v_low(0) - V, fluid.v_low(1), fluid.v_low(2)}};
    const Conserved<T> eigenvector{T(1.0), hW * direction, hW * (1.0 - vx * V) - 1.0};
    return (dp + V_other * dv) / (hW * (speed - vx) * (V_other - V)) * eigenvector;
  };
  const Conserved<T> minus = sound_wave(Lambda.minus, V_minus, V_plus);
  const Conserved<T> plus = sound_wave(Lambda.plus, V_plus, V_minus);
  return {minus, jump - (minus + plus), plus};
}

}  // namespace HydroRoe
