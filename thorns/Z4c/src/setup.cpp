#include <algorithm>

#include "ADMBase.hpp"
#include "Speeds.hpp"
#include "Z4c/bindings.hpp"

namespace Z4c {

void announce_damping(const AnnounceDamping& in) {
  MoL::announce(in.context, {.name = "the damping of the constraints",
                             .speed = 0,
                             .damping = in.params.kappa1 * std::max(2.0, 2 + in.params.kappa2)});
}

void check_choices(const CheckChoices& in) {
  if (in.params.variant != "AFA")
    in.context.reject("BSSN::variant", "Z4c is built on the variant AFA, and has no others");
  if (in.context.state<ADMBase::Gauge>().is_maximal)
    in.context.reject("ADMBase::lapse_evolution_method", "Z4c needs an algebraic slicing, and not the maximal one");
}

void zero_Theta(const ZeroTheta& in) {
  in.patch.for_all([&](auto p) { in.Theta.store(p, 0.0); });
}

}  // namespace Z4c
