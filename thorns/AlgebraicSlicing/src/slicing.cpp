#include <cmath>

#include "ADMBase.hpp"
#include "AlgebraicSlicing/bindings.hpp"
#include "Boundary.hpp"
#include "Speeds.hpp"
#include "Tensors.hpp"
#include "Workspace.hpp"
#include "families.hpp"

namespace AlgebraicSlicing {
namespace {

// Calls body(family) with the f that the parameters choose.
auto with_family(const Parameters& params, const auto& body) {
  if (params.lapse_evolution_method == "1+log") return body(OnePlusLog{params.N});
  if (params.lapse_evolution_method == "harmonic") return body(Constant{1});
  if (params.f == "1+log") return body(OnePlusLog{params.N});
  if (params.f == "constant") return body(Constant{params.N});
  return body(ShockAvoiding{params.kappa});
}

// √(f α²) where α = 1.
double gauge_speed(const Parameters& params) {
  return with_family(params, [](const auto& family) { return std::sqrt(family.f_alpha2(1.0)); });
}

}  // namespace

void check_geodesic(const CheckGeodesic& in) {
  if (in.params.initial_lapse != "one")
    in.context.reject("ADMBase::initial_lapse", "geodesic slicing has α = 1, so the initial lapse must be \"one\"");
}

void announce_slicing(const AnnounceSlicing& in) {
  in.context.state<ADMBase::Gauge>().slicing_speed = gauge_speed(in.params);
}

void announce_speed(const AnnounceSpeed& in) {
  const auto& scheme = in.context.service<Derivatives::Scheme>();
  MoL::announce(in.context, {.name = "the lapse's waves",
                             .speed = gauge_speed(in.params),
                             .order = scheme.order,
                             .dissipation = scheme.dissipation,
                             .slows_in_strong_fields = true});
  if (in.params.slow_start > 0)
    MoL::announce(in.context, {.name = "the lapse's slow start", .speed = 0, .damping = in.params.slow_start});
}

void describe_lapse(const DescribeLapse& in) {
  Boundary::describe(in.context, {.variables = "ADMBase::lapse", .asymptotes = {1.0}, .speed = gauge_speed(in.params)});
}

void lapse_rate(const LapseRate& in) {
  using Derivatives::Workspace;
  const double pull =
      in.params.slow_start * std::exp(-0.5 * Tensors::square(in.context.time() / in.params.slow_start_time));
  Workspace d(in);
  const auto flow = d.flow(in.params.advect_lapse ? in.shift : Workspace::Shift(),
                           [&](const blackthorn::Point& p) { return in.conformal_W(p); });
  const auto carried = d.transport(in.alp, flow);
  with_family(in.params, [&](const auto family) {
    d.for_interior([&](const Derivatives::TablePoint& p) {
      Batch rate = -family.f_alpha2(in.alp(p)) * in.Ktrace(p);
      if (pull > 0) rate -= pull * in.conformal_W(p) * (in.alp(p) - in.conformal_W(p));
      in.advance(in.alp, p, carried.added_to(rate, p));
    });
  });
}

void raise_lapse(const RaiseLapse& in) {
  const Batch floor(in.params.lapse_floor);
  // Unlike max, this keeps a NaN.
  in.patch.for_all([&](auto p) { in.alp.store(p, select(in.alp(p) < floor, floor, in.alp(p))); });
}

void fix_integration_constant(const FixIntegrationConstant& in) {
  with_family(in.params, [&](const auto family) {
    in.patch.for_all(
        [&](auto p) { in.slicing_F.store(p, family.constant(in.alp(p), determinant(Tensors::load(in.metric, p)))); });
  });
}

void integrated_lapse(const IntegratedLapse& in) {
  with_family(in.params, [&](const auto family) {
    in.patch.for_all(
        [&](auto p) { in.alp.store(p, family.lapse(in.slicing_F(p), determinant(Tensors::load(in.metric, p)))); });
  });
}

}  // namespace AlgebraicSlicing
