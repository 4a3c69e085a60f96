#include <cmath>

#include "ADMBase.hpp"
#include "AlgebraicSlicing/bindings.hpp"
#include "Boundary.hpp"
#include "Speeds.hpp"
#include "Tensors.hpp"
#include "Transport.hpp"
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
}

void describe_lapse(const DescribeLapse& in) {
  Boundary::describe(in.context, {.variables = "ADMBase::lapse", .asymptotes = {1.0}, .speed = gauge_speed(in.params)});
}

void lapse_rate(const LapseRate& in) {
  with_family(in.params, [&](const auto family) {
    in.patch.for_interior([&](auto p) { in.advance(in.alp, p, -family.f_alpha2(in.alp(p)) * in.Ktrace(p)); });
  });
  using Derivatives::Transport;
  in.context.service<Transport>().add(in, in.alp, in.params.advect_lapse ? in.shift : Transport::Shift());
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
