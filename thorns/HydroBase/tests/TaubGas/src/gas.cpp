// An equation of state in a user's thorn: p = ρ ε (2 + ε) / (3 (1 + ε)).
#include "EquationOfState.hpp"
#include "TaubGas/bindings.hpp"

namespace {

using blackthorn::Batch;

struct Gas : HydroBase::EquationOfState {
  HydroBase::Pressure pressure(const Batch& rho, const Batch& eps) const override {
    const Batch inverse = 1.0 / (1.0 + eps), temperature = eps * (1.0 + inverse) / 3.0;
    return {.value = rho * temperature, .by_rho = temperature, .by_eps = rho * (1.0 + inverse * inverse) / 3.0};
  }
  Batch eps_at_pressure(const Batch& rho, const Batch& press) const override {
    const Batch x = 1.5 * press / rho;
    return x + x * x / (1.0 + sqrt(1.0 + x * x));
  }
};

}  // namespace

void TaubGas::provide_gas(const ProvideGas& in) {
  in.context.provide<HydroBase::EquationOfState>(std::make_shared<Gas>());
}
