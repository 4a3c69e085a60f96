#include <numbers>

#include "conformal_factor.hpp"
#include "terms.hpp"
#include "variant.hpp"

namespace BSSN {

void add_matter_terms(const Rates& in) {
  const Switches switches = switches_of(in.params);
  const bool has_momentum_term = connection_of(switches) == Connection::momentum_constraint;
  // The Hamiltonian constraint brings 16πρ into the Ricci scalar.
  const double energy_in_trace = in.params.ricci_scalar == "constraint" ? 2 : 0;

  with_variable(in.params, [&]<class Variable>(Variable) {
    in.patch.for_interior([&](const Point& p) {
      const Sym<Batch> gt = load(in.gt, p), gt_up = inverse(gt);
      const Sym<Batch> stress = Variable::exp_minus_4phi(in, p) * load(in.stress, p);
      const Batch rho = in.eRho(p), S = contract(gt_up, stress), coupling = 8 * std::numbers::pi * in.alp(p);

      in.add_rate(in.At, p, coupling * (((1.0 / 3) * (S - energy_in_trace * rho)) * gt - stress));
      if (!switches.freeze_K) in.add_rate(in.Ktrace, p, 0.5 * coupling * (rho + S));
      if (has_momentum_term) in.add_rate(in.Gamma, p, (-2.0 * coupling) * dot(gt_up, load(in.momentum, p)));
    });
  });
}

}  // namespace BSSN
