// A static, spherical polytrope: ds² = −α² dt² + ψ⁴ (dr² + r² dΩ²).
#pragma once

#include <cmath>
#include <functional>
#include <optional>

namespace TOVSolver {

struct Polytrope {
  double K, Gamma;

  double pressure(double rho) const { return K * std::pow(rho, Gamma); }
  double eps(double rho) const { return K * std::pow(rho, Gamma - 1) / (Gamma - 1); }
  // H = ln h
  double log_enthalpy(double rho) const { return std::log1p(Gamma * eps(rho)); }
  double density(double H) const {
    return H > 0 ? std::pow(std::expm1(H) * (Gamma - 1) / (Gamma * K), 1 / (Gamma - 1)) : 0;
  }
};

class Star {
 public:
  // Nothing if the star has no surface, as for Γ ≤ 6/5, or if its numbers are beyond double precision.
  static std::optional<Star> solve(const Polytrope& eos, double central_density);

  Polytrope eos{};
  double mass = 0, rest_mass = 0, areal_radius = 0, isotropic_radius = 0;

  // At any isotropic radius, inside or outside.
  double density(double r) const;
  double conformal_factor(double r) const;
  double lapse(double r) const;

 private:
  std::function<double(double)> log_enthalpy_, log_psi2_;
};

}  // namespace TOVSolver
