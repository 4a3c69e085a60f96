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

}  // namespace

void hamiltonian_constraint(const HamiltonianConstraint& in) {
  for_geometry(in, [&](const auto& space, const auto& p) {
    const auto K = load(in.curv, p);
    auto ham =
        contract(space.g_up, space.ricci()) + square(contract(space.g_up, K)) - contract(raise(space.g_up, K), K);
    if (in.eRho) ham -= 16 * pi * in.eRho(p);
    in.ham.store(p, ham);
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
    store(std::array{in.momx, in.momy, in.momz}, p, mom);
  });
}

}  // namespace ADMConstraints
