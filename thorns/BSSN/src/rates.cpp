#include "BSSNSystem.hpp"
#include "variant.hpp"

namespace BSSN {

namespace {

template <class Variable, Connection Source, class Workspace> void advance(const Rates& in, Workspace& d) {
  const Choices choices{in.params.ricci_scalar == "constraint" ? RicciScalar::constraint : RicciScalar::computed,
                        freezes_K(in.params)};
  // H holds −8 ∇²φ, so this is a diffusion, which the scale keeps stable on every level.
  const double damping =
      in.params.hamiltonian_damping * square(in.patch.grid->smallest_spacing()) / (64 * in.context.time_step());

  const System<Variable, Rates, Workspace, Source> system(in, d, choices);
  d.for_interior([&](const TablePoint& p) {
    const Slice slice = system.slice(p, in.Ktrace(p));
    SystemRates rates = system.rates(p, slice);
    if (damping > 0) rates.phi -= damping * system.hamiltonian_constraint(p, slice);
    system.advance(p, rates);
  });
}

}  // namespace

void rates(const Rates& in) {
  if (uses_momentum_constraint(in.params)) {
    Derivatives::with_workspace(in, [&](auto& d) {
      with_variable(in.params,
                    [&]<class Variable>(Variable) { advance<Variable, Connection::momentum_constraint>(in, d); });
    });
    return;
  }
  // Res and Gam are only there to be compared with the paper, so they are compiled for its scheme alone.
  Derivatives::SecondOrderWorkspace d(in);
  if (in.Gammax)
    advance<PhiVariable, Connection::divergence>(in, d);
  else
    advance<PhiVariable, Connection::metric>(in, d);
}

}  // namespace BSSN
