// What the gauge thorns need, in the discretisation of the ADM equations.
#include <numbers>

#include "ADM/bindings.hpp"
#include "Geometry.hpp"
#include "equations.hpp"

namespace ADM {

void trace_of_curv(const TraceOfCurv& in) {
  in.patch.for_all([&](auto p) { in.Ktrace.store(p, contract(inverse(load(in.metric, p)), load(in.curv, p))); });
}

void lapse_operator(const LapseOperator& in) {
  StaticConformal::with_stencil<order>(in, [&](const auto& stencil) {
    in.patch.for_interior([&](auto p) {
      in.patch.prefetch();
      const StaticConformal::Geometry space(stencil, in.metric, p);
      const auto K = load(in.curv, p);
      in.patch.prefetch();
      auto potential = contract(raise(space.g_up, K), K);
      if (in.eRho) potential += 4 * std::numbers::pi * (in.eRho(p) + contract(space.g_up, load(in.stress, p)));
      store(in.lapse_principal, p, space.g_up);
      store(in.lapse_drift, p, -1.0 * space.christoffel.contracted(space.g_up));
      in.lapse_c.store(p, potential);
    });
  });
}

}  // namespace ADM
