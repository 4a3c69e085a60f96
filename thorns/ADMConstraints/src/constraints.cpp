#include <numbers>

#include "ADMConstraints/bindings.hpp"
#include "Geometry.hpp"

namespace ADMConstraints {
namespace {

using namespace Tensors;
using StaticConformal::Geometry;
using std::numbers::pi;

// Calls body(geometry, point) throughout the interior, at the user's order.
void for_geometry(const auto& in, const auto& body) {
  const StaticConformal::AnyStencil stencil(in);
  in.patch.for_interior([&](auto p) { body(Geometry(stencil, in.metric, p), p); });
}

// A product with the mask would keep a puncture's NaN.
Batch unless_excluded(const Field& excluded, const Point& p, const Batch& value) {
  return excluded ? select(excluded(p) != Batch(0.0), Batch(0.0), value) : value;
}

}  // namespace

void exclude_insides(const ExcludeInsides& in) {
  in.patch.for_interior([&](auto p) { in.excluded.store(p, in.horizon_mask(p)); });
}

void miss_finder(const MissFinder& in) {
  in.context.reject("ADMConstraints::exclude_horizons", "to leave out the horizons' insides, activate HorizonFinder");
}

void hamiltonian_constraint(const HamiltonianConstraint& in) {
  for_geometry(in, [&](const auto& space, const auto& p) {
    const auto K = load(in.curv, p);
    auto ham =
        contract(space.g_up, space.ricci()) + square(contract(space.g_up, K)) - contract(raise(space.g_up, K), K);
    if (in.eRho) ham -= 16 * pi * in.eRho(p);
    in.ham.store(p, unless_excluded(in.excluded, p, ham));
  });
}

void momentum_constraint(const MomentumConstraint& in) {
  const std::array S{in.eSx, in.eSy, in.eSz};
  for_geometry(in, [&](const auto& space, const auto& p) {
    const auto DK = space.covariant_gradient(in.curv);
    auto mom = vec([&](auto i) {
      return sum([&](auto k) { return dot(space.g_up, DK(k))(k, i); }) - contract(space.g_up, DK(i));
    });
    if (in.eSx) mom = mom - 8 * pi * load(S, p);
    store(std::array{in.momx, in.momy, in.momz}, p,
          vec([&](auto i) { return unless_excluded(in.excluded, p, mom(i)); }));
  });
}

}  // namespace ADMConstraints
