#include <fmt/format.h>

#include <numbers>

#include "BrillData/bindings.hpp"
#include "Multigrid.hpp"
#include "wave.hpp"

namespace BrillData {
namespace {

using blackthorn::ScalarPoint;

// For c = 0, the amplitudes at which the mass diverges and space closes up.
constexpr double lowest_amplitude = -6.51, highest_amplitude = 20.0;

Wave wave_at(const Parameters& params, const ScalarPoint& p) {
  return {params.amplitude, params.c, params.m, Tensors::position(p)};
}

[[noreturn]] void refuse_amplitude(const Parameters& params, std::string_view symptom) {
  throw blackthorn::InputError(
      fmt::format("BrillData::amplitude = {} with c = {} has no positive solution on this grid ({}); use a weaker "
                  "wave, or a finer grid",
                  params.amplitude, params.c, symptom));
}

}  // namespace

void check_wave(const CheckWave& in) {
  const blackthorn::Grid& grid = in.context.grid();
  if (grid.is_periodic(0) || grid.is_periodic(1) || grid.is_periodic(2))
    in.context.reject("ADMBase::initial_data", "a Brill wave is asymptotically flat, and cannot be on a periodic grid");
  const double a = in.params.amplitude;
  if (grid.is_rotated(1) && a != 0 && in.params.c != 0 && in.params.m % 2 != 0)
    in.context.reject("grid::rotation",
                      fmt::format("a Brill wave with BrillData::c = {} and the odd BrillData::m = {} lacks the grid's "
                                  "symmetry under a quarter turn; it has that of grid::rotation = 180",
                                  in.params.c, in.params.m));
  if (in.params.c == 0 && (a <= lowest_amplitude || a >= highest_amplitude))
    in.context.reject("BrillData::amplitude",
                      fmt::format("the constraint has no positive solution unless the amplitude is between {} and {}",
                                  lowest_amplitude, highest_amplitude));
}

void set_up_equation(const SetUpEquation& in) {
  in.patch.for_each_point(in.patch.interior, [&](const ScalarPoint& p) {
    in.brillpsi.store(p, 1);
    in.brill_potential.store(p, -wave_at(in.params, p).potential());
  });
}

void set_up_azimuthal_terms(const SetUpAzimuthalTerms& in) {
  in.patch.for_each_point(in.patch.interior, [&](const ScalarPoint& p) {
    const Wave wave = wave_at(in.params, p);
    store(in.principal, p, wave.principal());
    store(in.drift, p, wave.drift());
  });
}

void solve_constraint(const SolveConstraint& in) {
  const Multigrid::Equation equation{
      .u = in.brillpsi, .a = in.principal, .b = in.drift, .c = in.brill_potential, .asymptote = 1};
  try {
    in.context.service<Multigrid::Solver>().solve(in.context, equation, {.reduction = in.params.tolerance});
  } catch (const blackthorn::BlowUp& failure) {
    refuse_amplitude(in.params, failure.what());
  }
  const double smallest = in.context.reduce(in.brillpsi, blackthorn::Reduction::minimum);
  if (smallest <= 0) refuse_amplitude(in.params, fmt::format("Ψ falls to {:.3g}", smallest));
}

void initial_slice(const InitialSlice& in) {
  using Tensors::square;
  in.patch.for_each_point([&](const ScalarPoint& p) {
    const double psi = in.brillpsi(p);
    store(in.metric, p, square(square(psi)) * wave_at(in.params, p).conformal_metric());
    store(in.curv, p, Tensors::Sym<double>{});
    if (in.patch.interior.contains(p.index)) in.brill_potential.store(p, in.brill_potential(p) * psi);
  });
}

// M = −(1/2π) ∫ ∇²Ψ = (1/2π) ∫ V Ψ, since the other terms are derivatives along φ.
void integrate_mass(const IntegrateMass& in) {
  in.adm_mass = -in.context.integrate(in.brill_potential) / (2 * std::numbers::pi);
  in.context.info(fmt::format("ADM mass {:.7g}", in.adm_mass));
}

}  // namespace BrillData
