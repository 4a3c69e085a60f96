#include <string>

#include "ADM/bindings.hpp"
#include "Boundary.hpp"
#include "Geometry.hpp"
#include "Speeds.hpp"
#include "StaticConformal.hpp"
#include "equations.hpp"

namespace ADM {

void describe_boundaries(const DescribeBoundaries& in) {
  const std::string weight =
      in.context.state<StaticConformal::Usage>().has_factor ? "StaticConformal::inverse_psi4" : "";
  Boundary::describe(in.context, {.variables = "ADMBase::metric", .asymptotes = {1, 0, 0, 1, 0, 1}, .weight = weight});
  Boundary::describe(in.context, {.variables = "ADMBase::curv", .weight = weight});
}

void announce_speed(const AnnounceSpeed& in) {
  const auto& scheme = in.context.service<Derivatives::Scheme>();
  MoL::announce(in.context, {.name = "gravitational waves", .order = scheme.order, .dissipation = scheme.dissipation});
}

void check_scheme(const CheckScheme& in) {
  const auto& scheme = in.context.service<Derivatives::Scheme>();
  if (scheme.order != order)
    in.context.reject("Derivatives::order", "ADM has only second-order differences; BSSN has the higher orders");
  if (in.params.ricci_differences == "repeated" && in.context.grid().ghost_width < 2)
    in.context.reject("driver::ghost_size", "repeated differences need driver::ghost_size = 2 or more");
  if (!in.context.state<StaticConformal::Usage>().has_factor) return;
  if (scheme.upwind)
    in.context.reject("Derivatives::upwind", "ADM has no upwinding with a static conformal factor; BSSN has");
  if (scheme.dissipation > 0)
    in.context.reject("Derivatives::dissipation", "ADM has no dissipation with a static conformal factor; BSSN has");
}

}  // namespace ADM
