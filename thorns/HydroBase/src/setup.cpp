#include "HydroBase/bindings.hpp"
#include "Tensors.hpp"
#include "hybrid.hpp"
#include "tables/table.hpp"

namespace HydroBase {
namespace {

// As an IdealGas, but with no virtual calls within its own: nothing can override them.
class PlainIdealGas final : public IdealGas {
 public:
  using IdealGas::IdealGas;

  Thermodynamics at_eps(const Batch& rho, const Batch& eps, const Batch&, const Batch&) const override {
    const Batch zero(0.0), held = select(eps < zero, zero, eps);
    return {held, pressure(rho, held), zero};
  }
  Thermodynamics at_pressure(const Batch& rho, const Batch& press, const Batch& Y_e,
                             const Batch& guess) const override {
    return at_eps(rho, eps_at_pressure(rho, press), Y_e, guess);
  }
};

void provide_pieces(blackthorn::Context& context, const Parameters& params) {
  const bool is_named = params.eos_name != "none";
  const auto first = [](const auto& values, auto count) { return std::vector(values.begin(), values.begin() + count); };
  const Polytropes polytropes =
      is_named ? named_polytropes(params.eos_name.text())
               : Polytropes{std::log(params.eos_k), first(params.eos_piece_gamma, params.eos_pieces),
                            first(params.eos_piece_density, params.eos_pieces - 1)};
  ColdPieces pieces(is_named ? std::exp(polytropes.log_k) : params.eos_k, polytropes.gammas, polytropes.densities);
  if (params.equation_of_state == "hybrid")
    context.provide<EquationOfState>(std::make_shared<Hybrid<ColdPieces>>(std::move(pieces), params.eos_thermal_gamma));
  else
    context.provide<EquationOfState>(std::make_shared<PiecewisePolytrope>(std::move(pieces)));
  // Pieces that are out of order are rejected later.
  if (polytropes.gammas[0] > 1 && std::ranges::is_sorted(polytropes.densities))
    context.provide<ColdMatter>(std::make_shared<PiecewiseMatter>(polytropes));
}

}  // namespace
}  // namespace HydroBase

void HydroBase::provide_equation_of_state(const ProvideEquationOfState& in) {
  if (in.params.equation_of_state == "ideal gas")
    in.context.provide<EquationOfState>(std::make_shared<PlainIdealGas>(in.params.eos_gamma));
  if (in.params.equation_of_state == "polytrope")
    in.context.provide<EquationOfState>(std::make_shared<Polytrope>(in.params.eos_k, in.params.eos_gamma));
  if (in.params.equation_of_state == "piecewise polytrope" || in.params.equation_of_state == "hybrid")
    provide_pieces(in.context, in.params);
  // Without a file, "table" can be the name that a user's thorn has given to its own matter.
  if (in.params.equation_of_state == "table" && !in.params.eos_table.empty()) provide_table(in.context, in.params);
}

void HydroBase::vacuum(const Vacuum& in) {
  in.patch.for_all([&](const auto& p) {
    for (const auto& field : {in.rho, in.press, in.eps, in.vel[0], in.vel[1], in.vel[2]}) field.store(p, Batch(0.0));
  });
}
