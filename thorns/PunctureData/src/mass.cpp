// M = Σ m − (1/2π) ∫ ∇²u, over all of space. With momentum the integrand falls only as r⁻⁴, so what lies beyond the
// grid counts too.
#include <fmt/format.h>

#include <boost/math/quadrature/gauss.hpp>
#include <numbers>

#include "holes.hpp"

namespace PunctureData {
namespace {

// ∫ source(λ x) λ² dλ from 1 to infinity, in terms of t = 1/λ, with u falling as 1/r.
double along_ray(const std::vector<Hole>& holes, const Vec<double>& x, double u) {
  return boost::math::quadrature::gauss<double, 7>::integrate(
      [&](double t) { return Background(holes, (1 / t) * x).source(u * t) / square(square(t)); }, 0.0, 1.0);
}

}  // namespace

// A cell at an outer face also gets the cone that the face casts away from the origin.
void share_mass(const ShareMass& in) {
  const std::vector<Hole> holes = holes_of(in.params);
  const blackthorn::Grid& grid = in.context.grid();
  const blackthorn::Box interior = grid.interior();

  in.patch.for_each_point(in.patch.interior, [&](const blackthorn::ScalarPoint& p) {
    const double u = in.puncture_u(p);
    double density = Background(holes, position(p)).source(u);
    const auto add_cone = [&](int axis, double outward) {
      const double spacing = grid.axes[axis].spacing;
      Vec<double> face = position(p);
      face.parts[axis] += outward * spacing / 2;
      density += outward * face(axis) / spacing * along_ray(holes, face, u);
    };
    for (int axis = 0; axis < 3; ++axis) {
      if (p.index[axis] == interior.begin[axis] && !grid.is_folded(axis)) add_cone(axis, -1);
      if (p.index[axis] == interior.end[axis] - 1) add_cone(axis, 1);
    }
    in.mass_share.store(p, density / (2 * std::numbers::pi));
  });
}

void integrate_mass(const IntegrateMass& in) {
  in.adm_mass = in.context.integrate(in.mass_share);
  for (const Hole& hole : holes_of(in.params)) in.adm_mass += hole.mass;
  in.context.info(fmt::format("ADM mass {:.7g}", in.adm_mass));
}

// Bowen and York's curvature gives these exactly, whatever ψ is.
void add_momenta(const AddMomenta& in) {
  Vec<double> linear{}, angular{};
  for (const Hole& hole : holes_of(in.params)) {
    linear = linear + hole.momentum;
    angular = angular + cross(hole.position, hole.momentum) + hole.spin;
  }
  for (int axis = 0; axis < 3; ++axis) {
    in.adm_momentum[axis] = linear(axis);
    in.adm_angular_momentum[axis] = angular(axis);
  }
}

}  // namespace PunctureData
