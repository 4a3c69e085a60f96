#include "ADM/bindings.hpp"
#include "ADMBase.hpp"
#include "Geometry.hpp"
#include "Transport.hpp"
#include "equations.hpp"

namespace ADM {
namespace {

using blackthorn::Point;

// ∂_i ∂_j as ∂_i of ∂_j, which reaches twice as far along an axis.
struct RepeatedStencil : Derivatives::Stencil<order> {
  using Stencil::Stencil;
  auto second(const auto& f, const auto& p, int i, int j) const {
    return first([&](const auto& q) { return first(f, q, j); }, p, i);
  }
};

template <class MetricStencil> void advance_vacuum(const Rates& in) {
  const Derivatives::Stencil<order> plain(*in.patch.grid);
  StaticConformal::with_stencil<order, MetricStencil>(in, [&](const auto& stencil) {
    in.patch.for_interior([&](const Point& p) {
      in.patch.prefetch();
      const StaticConformal::Geometry space(stencil, in.metric, p);
      const auto DDalpha = space.christoffel.hessian(plain.gradient(in.alp, p), plain.hessian(in.alp, p));
      in.patch.prefetch();
      const auto ricci = space.ricci();
      in.patch.prefetch();
      const auto alpha = in.alp(p);
      const auto K = load(in.curv, p);
      in.advance(in.curv, p, curv_rate(alpha, DDalpha, ricci, K, space.g_up));
      in.advance(in.metric, p, -2.0 * alpha * K);
    });
  });
}

void add_matter(const Rates& in) {
  in.patch.for_interior([&](const Point& p) {
    in.add_rate(in.curv, p, -in.alp(p) * matter_ricci(in.eRho(p), load(in.stress, p), load(in.metric, p)));
  });
}

void add_stretching(const Rates& in) {
  const Derivatives::Stencil<order> plain(*in.patch.grid);
  in.patch.for_interior([&](const Point& p) {
    const auto dbeta = plain.gradient(in.shift, p);
    in.add_rate(in.metric, p, stretching(load(in.metric, p), dbeta));
    in.add_rate(in.curv, p, stretching(load(in.curv, p), dbeta));
  });
}

void add_transport(const Rates& in, const std::array<blackthorn::EvolvedField, 6>& tensor) {
  if (!in.inverse_psi4) {
    in.context.service<Derivatives::Transport>().add(in, tensor, in.shift);
  } else if (in.betax) {
    // Transport would difference ψ⁴ along with the rest.
    const StaticConformal::FactoredStencil<order> stencil(in);
    in.patch.for_interior(
        [&](const Point& p) { in.add_rate(tensor, p, advection(load(in.shift, p), gradient(stencil, tensor, p))); });
  }
}

}  // namespace

void rates(const Rates& in) {
  if (in.params.ricci_differences == "repeated")
    advance_vacuum<RepeatedStencil>(in);
  else
    advance_vacuum<Derivatives::Stencil<order>>(in);
  if (in.eRho) add_matter(in);
  if (in.betax) add_stretching(in);
  add_transport(in, in.metric);
  add_transport(in, in.curv);
}

void check_metric(const CheckMetric& in) {
  in.patch.for_all(
      [&](const Point& p) { ADMBase::require_positive_definite("ADMBase::metric", load(in.metric, p), p); });
}

}  // namespace ADM
