// The equation of state is a service: context.service<HydroBase::EquationOfState>().
#pragma once

#include <blackthorn/simd.hpp>

namespace HydroBase {

using blackthorn::Batch;

struct Pressure {
  Batch value;
  Batch by_rho;  // ∂p/∂ρ at constant ε
  Batch by_eps;  // ∂p/∂ε at constant ρ
};

// The thorn that HydroBase::equation_of_state selects provides one at STARTUP.
//
// Each call serves a batch of points, on any thread. Unused lanes hold arbitrary values, NaN among them, so clamp an
// index before looking it up in a table. No lane may affect another.
class EquationOfState {
 public:
  virtual ~EquationOfState() = default;

  // Not negative for ε ≥ cold_eps(ρ).
  virtual Pressure pressure(const Batch& rho, const Batch& eps) const = 0;
  // The inverse of pressure(), for initial data and for the states on faces.
  virtual Batch eps_at_pressure(const Batch& rho, const Batch& press) const = 0;
  // The least ε at a density. It is not negative, and with its pressure it is the matter of a cold star.
  virtual Batch cold_eps(const Batch& /*rho*/) const { return 0.0; }
  // True if ε always is cold_eps(ρ), which then replaces the energy equation.
  virtual bool is_barotropic() const { return false; }
};

class IdealGas : public EquationOfState {
 public:
  explicit IdealGas(double gamma) : gamma_(gamma) {}

  Pressure pressure(const Batch& rho, const Batch& eps) const override {
    return {(gamma_ - 1) * rho * eps, (gamma_ - 1) * eps, (gamma_ - 1) * rho};
  }
  Batch eps_at_pressure(const Batch& rho, const Batch& press) const override { return press / ((gamma_ - 1) * rho); }

 protected:
  double gamma() const { return gamma_; }

 private:
  double gamma_;
};

// An ideal gas that stays on the adiabat p = K ρ^Γ.
class Polytrope final : public IdealGas {
 public:
  Polytrope(double k, double gamma) : IdealGas(gamma), scale_(k / (gamma - 1)) {}

  Batch cold_eps(const Batch& rho) const override {
    return scale_ * (gamma() == 2 ? rho : exp((gamma() - 1) * log(rho)));
  }
  bool is_barotropic() const override { return true; }

 private:
  double scale_;
};

}  // namespace HydroBase
