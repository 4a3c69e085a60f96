#include <numbers>

#include "BSSN/bindings.hpp"
#include "BSSNConformalFactor.hpp"
#include "Workspace.hpp"

namespace BSSN {

// D^i D_i α = e^(−4φ) [γ̃^ij ∂_i ∂_j α + (2 γ̃^ij ∂_j φ − Γ̃^i) ∂_i α], as in the equation for K.
void lapse_operator(const LapseOperator& in) {
  Derivatives::Workspace d(in);
  const auto dcf = d.gradient(in.cf);
  const auto dgt = d.gradient(in.gt);
  with_variable(in.params, [&]<class Variable>(Variable) {
    d.for_interior([&](const Derivatives::TablePoint& p) {
      const Batch exp_minus_4phi = Variable::exp_minus_4phi(in, p);
      const Vec<Batch> dphi = Variable::gradient(in, p, dcf(p));
      const Sym<Batch> gt_up = inverse(load(in.gt, p)), At = load(in.At, p);
      const Vec<Batch> Gamma = connection_of_metric(gt_up, dgt(p));
      Batch potential = contract(raise(gt_up, At), At) + (1.0 / 3) * square(in.Ktrace(p));
      if (in.eRho)
        potential += 4 * std::numbers::pi * (in.eRho(p) + exp_minus_4phi * contract(gt_up, load(in.stress, p)));

      store(in.lapse_principal, p, exp_minus_4phi * gt_up);
      store(in.lapse_drift, p, exp_minus_4phi * (2.0 * dot(gt_up, dphi) - Gamma));
      in.lapse_c.store(p, potential);
    });
  });
}

}  // namespace BSSN
