#include "Geometry.hpp"
#include "Transport.hpp"
#include "conformal_factor.hpp"
#include "terms.hpp"
#include "variant.hpp"

namespace BSSN {

namespace {

// A real loop, because the kernel is about as long as a processor's cache of decoded instructions.
Sym<Batch> of_each(const auto& tensor, const auto& apply, const Point& p) {
  Sym<Batch> result;
#pragma GCC unroll 1
  for (int n = 0; n < 6; ++n) result.parts[n] = apply(tensor[n], p);
  return result;
}

template <Connection Source, class Variable, int Order> void advance_vacuum(const Rates& in) {
  const Derivatives::Stencil<Order> d(*in.patch.grid);
  const double constraint_weight = in.params.ricci_scalar == "constraint" ? 1 : 0;
  const double unfrozen = switches_of(in.params).freeze_K ? 0 : 1;

  in.patch.for_interior([&](const Point& p) {
    in.patch.prefetch();
    const Partials<Batch> phi = Variable::derivatives(in, d, p);
    const Sym<Batch> gt = load(in.gt, p);
    const Fields<Batch> u{in.alp(p), Variable::exp_minus_4phi(in, p), in.Ktrace(p), gt, inverse(gt), load(in.At, p)};

    const Vec<Sym<Batch>> dgt = d.gradient(in.gt, p);
    const Christoffel<Batch> christoffel(dgt, u.gt_up);
    const Vec<Batch> Gamma = christoffel.contracted(u.gt_up);
    in.patch.prefetch();
    const Sym<Batch> ricci = [&] {
      if constexpr (Source == Connection::metric) {
        return StaticConformal::Geometry(d, in.gt, p).ricci();
      } else {
        const Sym<Batch> products = ricci_products(u.gt_up, dgt, christoffel, Gamma);
        in.patch.prefetch();
        const Sym<Batch> gt_laplacian = of_each(in.gt, d.laplacian(u.gt_up), p);
        return products + ricci_principal(gt, gt_laplacian, d.gradient(in.Gamma, p));
      }
    }();
    in.patch.prefetch();

    const Partials<Batch> alpha{d.gradient(in.alp, p), d.hessian(in.alp, p)};
    const CurvatureRates<Batch> curvature =
        curvature_rates(u, alpha, phi, christoffel, Gamma, ricci, constraint_weight);
    in.patch.prefetch();
    if constexpr (Source == Connection::divergence)
      in.advance(in.Gamma, p, connection_rate_by_divergence(u, alpha.first, dgt, d.gradient(in.At, p)));
    if constexpr (Source == Connection::momentum_constraint)
      in.advance(in.Gamma, p,
                 connection_rate_by_constraint(u, alpha.first, phi.first, d.gradient(in.Ktrace, p), christoffel));
    in.advance(in.At, p, curvature.At);
    in.advance(in.Ktrace, p, unfrozen * curvature.K);
    in.advance(in.cf, p, unfrozen * Variable::slope(in, p) * phi_rate(u));
    in.advance(in.gt, p, metric_rate(u));
  });
}

// Res and Gam are only there to be compared with the paper, so they are compiled for its scheme alone.
void advance_vacuum(const Rates& in, Connection connection) {
  if (connection == Connection::metric)
    advance_vacuum<Connection::metric, PhiVariable, 2>(in);
  else if (connection == Connection::divergence)
    advance_vacuum<Connection::divergence, PhiVariable, 2>(in);
  else
    with_variable(in.params, [&]<class Variable>(Variable) {
      Derivatives::with_order(in.context.service<Derivatives::Scheme>().order, [&]<int Order>() {
        advance_vacuum<Connection::momentum_constraint, Variable, Order>(in);
      });
    });
}

void add_transport(const Rates& in, const Switches& switches) {
  const auto& transport = in.context.service<Derivatives::Transport>();
  transport.add(in, in.gt, in.shift);
  transport.add(in, in.At, in.shift);
  if (switches.evolve_gamma) transport.add(in, in.Gamma, in.shift);
  // A frozen φ still moves with the shift.
  if (!switches.freeze_K || in.betax) transport.add(in, in.cf, in.shift);
  if (!switches.freeze_K) transport.add(in, in.Ktrace, in.shift);
}

}  // namespace

void rates(const Rates& in) {
  const Switches switches = switches_of(in.params);
  advance_vacuum(in, connection_of(switches));
  if (in.eRho) add_matter_terms(in);
  if (in.betax) add_shift_terms(in);
  add_transport(in, switches);
}

}  // namespace BSSN
