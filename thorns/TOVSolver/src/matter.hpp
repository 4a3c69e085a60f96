// The cold matter of which a star is made.
#pragma once

#include <cmath>

#include "EquationOfState.hpp"

namespace TOVSolver {

class Matter {
 public:
  virtual ~Matter() = default;

  virtual double pressure(double rho) const = 0;
  virtual double eps(double rho) const = 0;
  // H = ln h, less its value at the surface.
  virtual double log_enthalpy(double rho) const = 0;
  // The inverse; 0 for H ≤ 0.
  virtual double density(double H) const = 0;
};

class Polytrope final : public Matter {
 public:
  Polytrope(double K, double Gamma) : K_(K), Gamma_(Gamma) {}

  double pressure(double rho) const override { return K_ * std::pow(rho, Gamma_); }
  double eps(double rho) const override { return K_ * std::pow(rho, Gamma_ - 1) / (Gamma_ - 1); }
  double log_enthalpy(double rho) const override { return std::log1p(Gamma_ * eps(rho)); }
  double density(double H) const override {
    return H > 0 ? std::pow(std::expm1(H) * (Gamma_ - 1) / (Gamma_ * K_), 1 / (Gamma_ - 1)) : 0;
  }

 private:
  double K_, Gamma_;
};

// Any equation of state at its least ε.
class ColdCurve final : public Matter {
 public:
  ColdCurve(const HydroBase::EquationOfState& eos, double central_density);

  double pressure(double rho) const override;
  double eps(double rho) const override;
  double log_enthalpy(double rho) const override;
  double density(double H) const override;

 private:
  const HydroBase::EquationOfState& eos_;
  double central_density_, surface_density_, surface_log_enthalpy_ = 0;
};

}  // namespace TOVSolver
