#include "BSSNSystem.hpp"
#include "Z4c/bindings.hpp"

namespace Z4c {

using namespace Tensors;
using blackthorn::Batch;

namespace {

// BSSN's rates with K = K̂ + 2Θ, and the terms that vanish with the constraints.
template <class Variable> void advance(const Rates& in) {
  const double kappa1 = in.params.kappa1, kappa2 = in.params.kappa2;
  Derivatives::Workspace d(in);
  const BSSN::System<Variable, Rates> system(in, d, {.ricci_scalar = BSSN::RicciScalar::computed});
  const auto dTheta = d.gradient(in.Theta);
  const auto carried_Theta = d.transport(in.Theta, system.flow());

  d.for_interior([&](const Derivatives::TablePoint& p) {
    const Batch alpha = in.alp(p), Theta = in.Theta(p);
    const BSSN::Slice slice = system.slice(p, in.Ktrace(p) + 2.0 * Theta);
    const Batch Theta_rate = alpha * (0.5 * system.hamiltonian_constraint(p, slice) - kappa1 * (2 + kappa2) * Theta);

    BSSN::SystemRates rates = system.rates(p, slice);
    rates.K += kappa1 * (1 - kappa2) * alpha * Theta;
    rates.Gamma = rates.Gamma - alpha * (Batch(2.0 / 3) * dot(slice.u.gt_up, dTheta(p)) +
                                         Batch(2 * kappa1) * (load(in.Gamma, p) - slice.Gamma));
    system.advance(p, rates);
    in.advance(in.Theta, p, carried_Theta.added_to(Theta_rate, p));
  });
}

}  // namespace

void rates(const Rates& in) {
  BSSN::with_variable(in.params, [&]<class Variable>(Variable) { advance<Variable>(in); });
}

void curvature_to_adm(const CurvatureToAdm& in) {
  BSSN::with_variable(in.params, [&]<class Variable>(Variable) {
    in.patch.for_all([&](auto p) {
      store(in.curv, p, BSSN::physical_curvature<Variable>(in, p, in.Ktrace(p) + 2.0 * in.Theta(p)));
    });
  });
}

}  // namespace Z4c
