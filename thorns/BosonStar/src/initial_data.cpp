// Puts the ground state on the grid, centred on the origin. Lengths scale as 1/m.
#include <fmt/format.h>

#include <numbers>

#include "BosonStar/bindings.hpp"
#include "Tensors.hpp"
#include "ground_state.hpp"

namespace BosonStar {
namespace {

using namespace Tensors;
using blackthorn::ScalarPoint;

double radius_of(const ScalarPoint& p) { return std::sqrt(dot(position(p), position(p))); }

Profile profile_at(const auto& in, const ScalarPoint& p) {
  return in.context.template service<GroundState>().at(in.params.field_mass * radius_of(p));
}

// The distance from the origin to the nearest face of the interior that has no symmetry behind it.
double room(const blackthorn::Grid& grid) {
  double distance = std::numeric_limits<double>::infinity();
  const blackthorn::Box interior = grid.interior();
  for (int axis = 0; axis < 3; ++axis) {
    distance = std::min(distance, grid.axes[axis].coordinate(interior.end[axis] - 0.5));
    if (!grid.is_folded(axis)) distance = std::min(distance, -grid.axes[axis].coordinate(interior.begin[axis] - 0.5));
  }
  return distance;
}

}  // namespace

void solve(const Solve& in) {
  const Parameters& params = in.params;
  if (params.initial_data == "boson star" && params.initial_field != "boson star")
    in.context.reject("ADMBase::initial_data", "a boson star needs KleinGordon::initial_field = \"boson star\" too");
  if (params.initial_field == "boson star" && params.initial_data != "boson star")
    in.context.reject("KleinGordon::initial_field", "a boson star needs ADMBase::initial_data = \"boson star\" too");
  for (int axis = 0; axis < 3; ++axis)
    if (in.context.grid().is_periodic(axis))
      in.context.warn("Driver::periodic", "a boson star is asymptotically flat, and lacks the grid's period");
  if (params.field_mass == 0) return in.context.reject("KleinGordon::mass", "a massless field forms no boson star");

  const std::optional<GroundState> star = find_ground_state(params.central_field);
  if (!star)
    return in.context.reject("BosonStar::central_field", "the ground state is too extreme for double precision");
  in.context.provide(std::make_shared<GroundState>(*star));

  const double radius = star->isotropic_radius / params.field_mass;
  if (const double available = room(in.context.grid()); radius > available)
    in.context.reject("BosonStar::central_field",
                      fmt::format("the star does not fit the grid: 99% of it lies within r = {:.4g}, but the interior "
                                  "ends {:.4g} from the origin",
                                  radius, available));
}

void report(const Report& in) {
  const GroundState& star = in.context.service<GroundState>();
  const double m = in.params.field_mass;
  in.mass = star.mass / m;
  in.frequency = star.frequency * m;
  in.particle_number = star.particle_number / (m * m);
  in.central_lapse = star.at(0).lapse;
  in.radius = star.areal_radius / m;
  in.isotropic_radius = star.isotropic_radius / m;
  in.context.info(fmt::format("mass {:.7g}, frequency {:.7g}, particle number {:.7g}, areal radius {:.5g}", in.mass,
                              in.frequency, in.particle_number, in.radius));
}

void set_metric(const SetMetric& in) {
  in.patch.for_each_point([&](const ScalarPoint& p) {
    const double psi4 = square(square(profile_at(in, p).psi));
    store(in.metric, p, sym([&](auto i, auto j) { return psi4 * delta(i, j); }));
    store(in.curv, p, Sym<double>{});
  });
}

void set_lapse(const SetLapse& in) {
  in.patch.for_each_point([&](const ScalarPoint& p) { in.alp.store(p, profile_at(in, p).lapse); });
}

// At t = 0 the field is real, and Π = √γ ∂_t φ / α is imaginary.
void set_field(const SetField& in) {
  const double m = in.params.field_mass, frequency = m * in.context.service<GroundState>().frequency;
  const double scale = 1 / std::sqrt(4 * std::numbers::pi);
  in.patch.for_each_point([&](const ScalarPoint& p) {
    const Profile star = profile_at(in, p);
    const double r = radius_of(p), phi = scale * star.field;
    store(in.field, p, std::array{phi, 0.0});
    store(in.field_momentum, p, std::array{0.0, std::pow(star.psi, 6) * frequency * phi / star.lapse});
    store(in.gradient_re, p, (r > 0 ? scale * m * star.field_slope / r : 0) * position(p));
    store(in.gradient_im, p, Vec<double>{});
  });
}

}  // namespace BosonStar
