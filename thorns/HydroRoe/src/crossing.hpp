// The fluid's state at a point whose values have come from the coarser level.
//
// The flesh interpolates ρ, ε, p and the thermal part of p one by one, so they no longer obey the equation of state.
// Each of the last three then gives a pressure, and each is too high somewhere: ε across a contact, p in cold matter,
// and both pressures where the density falls away. So the lowest is taken, as far as it makes no new minimum.
#pragma once

#include <blackthorn/levels.hpp>

#include "EquationOfState.hpp"
#include "valencia.hpp"

namespace HydroRoe {

// Only then do the levels' cells share faces, and can the fluid be conserved between them.
inline bool refines_by_cells(const blackthorn::Levels& levels) {
  return !levels.is_vertex_centred(0) && !levels.is_vertex_centred(1) && !levels.is_vertex_centred(2);
}

// Each level writes its own number into source_level, so a lower one marks a value that was interpolated.
inline Mask is_from_coarser(const Batch& source_level, int level) { return source_level < Batch(level - 0.5); }

struct Interpolated {
  Batch rho, eps, press, thermal_press;
};

struct Thermal {
  Batch eps, press;
};

// `least_press` is the lowest pressure at the point and around it.
inline Thermal reconcile(const HydroBase::EquationOfState& eos, const Interpolated& state, const Batch& least_press) {
  const Batch cold_eps = eos.cold_eps(state.rho), cold_press = eos.pressure(state.rho, cold_eps).value;
  if (eos.is_barotropic()) return {cold_eps, cold_press};
  const Batch from_eps = eos.pressure(state.rho, max(state.eps, cold_eps)).value;
  const Batch press = max(least_press, min(state.press, min(from_eps, cold_press + state.thermal_press)));
  const Mask is_warm = press > cold_press;
  return {select(is_warm, max(cold_eps, eos.eps_at_pressure(state.rho, press)), cold_eps),
          select(is_warm, press, cold_press)};
}

}  // namespace HydroRoe
