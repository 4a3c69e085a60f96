// A static, spherical star: ds² = −α² dt² + ψ⁴ (dr² + r² dΩ²).
#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "matter.hpp"

namespace TOVSolver {

class Star {
 public:
  // Nothing if the star has no surface, as for Γ ≤ 6/5, or if its numbers are beyond double precision.
  static std::optional<Star> solve(std::shared_ptr<const Matter> matter, double central_density);

  std::shared_ptr<const Matter> matter;
  double mass = 0, rest_mass = 0, areal_radius = 0, isotropic_radius = 0;

  // At any isotropic radius, inside or outside.
  double density(double r) const;
  double conformal_factor(double r) const;
  double lapse(double r) const;

 private:
  std::function<double(double)> log_enthalpy_, log_psi2_;
};

}  // namespace TOVSolver
