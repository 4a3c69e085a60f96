#include "HydroBase/bindings.hpp"
#include "Tensors.hpp"
#include "hybrid.hpp"

void HydroBase::provide_equation_of_state(const ProvideEquationOfState& in) {
  if (in.params.equation_of_state == "ideal gas")
    in.context.provide<EquationOfState>(std::make_shared<IdealGas>(in.params.eos_gamma));
  if (in.params.equation_of_state == "polytrope")
    in.context.provide<EquationOfState>(std::make_shared<Polytrope>(in.params.eos_k, in.params.eos_gamma));

  const auto pieces = [&] {
    return ColdPieces(in.params.eos_k, std::span(in.params.eos_piece_gamma).first(in.params.eos_pieces),
                      in.params.eos_piece_density);
  };
  if (in.params.equation_of_state == "piecewise polytrope")
    in.context.provide<EquationOfState>(std::make_shared<PiecewisePolytrope>(pieces()));
  if (in.params.equation_of_state == "hybrid")
    in.context.provide<EquationOfState>(std::make_shared<Hybrid>(pieces(), in.params.eos_thermal_gamma));
}

void HydroBase::vacuum(const Vacuum& in) {
  in.patch.for_all([&](const auto& p) {
    for (const auto& field : {in.rho, in.press, in.eps, in.vel[0], in.vel[1], in.vel[2]}) field.store(p, Batch(0.0));
  });
}
