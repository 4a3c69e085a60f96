// The primitive variables from the conserved ones, as a root in z = W |v| (Galeazzi, Kastaun, Rezzolla and Font,
// Phys. Rev. D 88, 064009):
//
//   f(z) = z h(z) − |S| / D = 0
//
// ε is kept at or above its cold value, so h ≥ 1 and the root lies in [0, |S| / D] whatever the input. It is the only
// one: at any root f′ = h (1 − v² c_s²) > 0.
#pragma once

#include "EquationOfState.hpp"
#include "valencia.hpp"

namespace HydroRoe {

struct Limits {
  double atmosphere_density, atmosphere_tolerance, max_lorentz_factor;
};

Limits limits_of(const auto& params) {
  return {params.atmosphere_density, params.atmosphere_tolerance, params.max_lorentz_factor};
}

struct Recovered {
  Primitive<Batch> primitive;
  Batch press;
  Mask is_atmosphere, was_too_cold, was_too_fast, is_acausal;
  Mask failed;  // only an equation of state that breaks its contract can cause this
};

class Recovery {
 public:
  Recovery(const HydroBase::EquationOfState& eos, const Limits& limits)
      : eos_(eos),
        is_barotropic_(eos.is_barotropic()),
        atmosphere_{Batch(limits.atmosphere_density), eos.cold_eps(Batch(limits.atmosphere_density)), {}},
        atmosphere_press_(eos.pressure(atmosphere_.rho, atmosphere_.eps).value),
        threshold_(limits.atmosphere_density * (1 + limits.atmosphere_tolerance)),
        max_z_(sqrt(square(limits.max_lorentz_factor) - 1)) {}

  // Only the `active` lanes are solved for.
  Recovered operator()(const Conserved<Batch>& U, const Sym<Batch>& g_up, const Mask& active) const {
    const Mask none(false), is_dense = active && U.D > threshold_;
    if (!any(is_dense)) return {atmosphere_, atmosphere_press_, active, none, none, none, none};

    const Batch per_D = 1.0 / U.D;
    const Vec<Batch> r_low = per_D * U.S, r_up = dot(g_up, r_low);
    const Problem problem{U.D, per_D, U.tau * per_D, sqrt(dot(r_low, r_up))};
    const auto [root, failed] = solve(problem, is_dense);

    const Mask is_fluid = is_dense && root.rho > threshold_;
    const Mask too_fast = root.z > max_z_;
    Primitive<Batch> primitive{root.rho, root.eps,
                               select(problem.r > 0.0, root.z * root.per_W / problem.r, Batch(0.0)) * r_up};
    Batch press = root.press;
    if (any(is_fluid && too_fast)) [[unlikely]] {
      primitive = select(too_fast, slowed(problem, root.eps, r_up), primitive);
      press = select(too_fast, eos_.pressure(primitive.rho, primitive.eps).value, press);
    }
    return {select(is_fluid, primitive, atmosphere_),
            select(is_fluid, press, atmosphere_press_),
            active && !is_fluid,
            is_barotropic_ ? none : is_fluid && root.is_cold,
            is_fluid && too_fast,
            is_fluid && root.is_acausal,
            failed};
  }

 private:
  struct Problem {
    Batch D, per_D;
    Batch q, r;  // τ / D and |S| / D
  };
  struct Trial {
    Batch z, per_W, rho, eps, press;
    Mask is_cold, is_acausal;
    Batch f, slope;
  };

  Trial evaluate(const Problem& problem, const Batch& z) const {
    const Batch W = sqrt(1.0 + z * z), per_W = 1.0 / W;
    const Batch rho = problem.D * per_W, per_rho = W * problem.per_D;

    const Batch cold = eos_.cold_eps(rho);
    const Batch from_energy = is_barotropic_ ? cold : W * problem.q - z * problem.r + z * z / (1.0 + W);
    const Mask is_cold = is_barotropic_ ? Mask(true) : from_energy < cold;
    const Batch eps = select(is_cold, cold, from_energy);
    const HydroBase::Pressure p = eos_.pressure(rho, eps);
    const Batch h = 1.0 + eps + p.value * per_rho;

    // Derivatives with respect to z.
    const Batch d_log_rho = -z * per_W * per_W, d_adiabatic = p.value * per_rho * d_log_rho;
    const Batch d_eps = select(is_cold, d_adiabatic, z * per_W * (1.0 + problem.q) - problem.r);
    const Batch d_h = d_eps - d_adiabatic + p.by_rho * d_log_rho + p.by_eps * per_rho * d_eps;
    const Batch h_cs2 = p.by_rho + p.value * per_rho * (p.by_eps * per_rho);
    return {z, per_W, rho, eps, p.value, is_cold, h_cs2 > h, z * h - problem.r, h + z * d_h};
  }

  // Newton's method, with bisection where it leaves the bracket or takes too long. A lane stops moving once it has
  // converged, so its result does not depend on the others. Also returns the lanes that never did.
  std::pair<Trial, Mask> solve(const Problem& problem, Mask unsolved) const {
    constexpr int newton_steps = 20, all_steps = 200;
    constexpr double tolerance = 1e-14;

    Batch low(0.0), high = problem.r;
    Batch z = problem.r / (1.0 + max(problem.q, Batch(0.0)));
    for (int step = 1;; ++step) {
      const Trial trial = evaluate(problem, z);
      low = select(trial.f < 0.0, z, low);
      high = select(trial.f > 0.0, z, high);
      // Round-off in f grows as W², until only the bracket can show convergence.
      const Batch allowed = tolerance * min(1.0 + z * z, Batch(1e4));
      unsolved = unsolved && !(abs(trial.f) <= allowed * problem.r || high - low < tolerance * z);
      if (!any(unsolved) || step == all_steps) return {trial, unsolved};

      const Batch newton = z - trial.f / trial.slope;
      const Mask use_newton = Mask(step <= newton_steps) && newton > low && newton <= high;
      z = select(unsolved, select(use_newton, newton, 0.5 * (low + high)), z);
    }
  }

  // The same rest mass at the greatest speed.
  Primitive<Batch> slowed(const Problem& problem, const Batch& eps, const Vec<Batch>& r_up) const {
    const Batch W = sqrt(1.0 + max_z_ * max_z_), rho = problem.D / W, cold = eos_.cold_eps(rho);
    return {rho, is_barotropic_ ? cold : max(eps, cold), max_z_ / (W * problem.r) * r_up};
  }

  const HydroBase::EquationOfState& eos_;
  bool is_barotropic_;
  Primitive<Batch> atmosphere_;
  Batch atmosphere_press_, threshold_, max_z_;
};

}  // namespace HydroRoe
