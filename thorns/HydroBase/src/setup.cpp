#include "HydroBase/bindings.hpp"
#include "Tensors.hpp"
#include "equation_of_state.hpp"

void HydroBase::provide_equation_of_state(const ProvideEquationOfState& in) {
  if (in.params.equation_of_state == "ideal gas")
    in.context.provide<EquationOfState>(std::make_shared<IdealGas>(in.params.eos_gamma));
  if (in.params.equation_of_state == "polytrope")
    in.context.provide<EquationOfState>(std::make_shared<Polytrope>(in.params.eos_k, in.params.eos_gamma));
}

void HydroBase::check_equation_of_state(const CheckEquationOfState& in) {
  if (in.context.find_service<EquationOfState>()) return;
  in.context.reject("HydroBase::equation_of_state", "no thorn provides the equation of state \"" +
                                                        in.params.equation_of_state.text() + "\" at STARTUP");
}

void HydroBase::vacuum(const Vacuum& in) {
  in.patch.for_all([&](const auto& p) {
    for (const auto& field : {in.rho, in.press, in.eps, in.vel[0], in.vel[1], in.vel[2]}) field.store(p, Batch(0.0));
  });
}
