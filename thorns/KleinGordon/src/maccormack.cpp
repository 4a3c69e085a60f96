// The parts of the split scheme, each over half a time step. schedule.ccl has their order.
#include "Boundary.hpp"
#include "KleinGordon/bindings.hpp"
#include "equations.hpp"

namespace KleinGordon {
namespace {

using blackthorn::Batch;
using blackthorn::Point;

// A static boundary needs no work.
void update_boundary(const auto& in, const blackthorn::MutableField& variable) {
  if (in.params.boundary == "flat") Boundary::apply_flat(in.patch, variable);
}

// The fluxes of Π and of the gradient along one axis.
struct Flux {
  Batch pi, gradient;
};

template <int Axis> Flux flux(const Background<Batch>& background, const Wave<Batch>& u) {
  return {background.momentum_flux(u, Axis), background.field_rate(u)};
}

// MacCormack's scheme as a flux through the face between two points. One of them takes the predictor's step, with
// the one-sided difference across the face, and its new flux is averaged with the other's old one. The fluxes are
// linear in the variables, so the predictor adds the flux of its change. `left_share` says which point takes it.
template <int Axis>
Flux face_flux(const Background<Batch>& left, const Background<Batch>& right, const Flux& left_flux,
               const Flux& right_flux, const Batch& left_share, double courant) {
  Wave<Batch> change{courant * (right_flux.pi - left_flux.pi), Tensors::vec([](auto) { return Batch(0.0); })};
  change.gradient.parts[Axis] = courant * (right_flux.gradient - left_flux.gradient);
  const Flux on_left = flux<Axis>(left, change), on_right = flux<Axis>(right, change);
  const auto mean = [&](Batch Flux::*of) {
    return 0.5 * (left_flux.*of + right_flux.*of + (left_share * on_left.*of + (1.0 - left_share) * on_right.*of));
  };
  return {mean(&Flux::pi), mean(&Flux::gradient)};
}

// 1 if the predictor differences forwards across the face to the right of p, and 0 if backwards. That alternates
// from step to step. A reflection turns one into the other, so the choice is mirrored at negative coordinates, and a
// face on the plane takes half of each. Symmetric data then stays symmetric, and an octant repeats the full grid.
Batch left_share(const Point& p, int axis, int iteration) {
  const double forwards = iteration % 2;
  if (p.grid->is_periodic(axis)) return Batch::broadcast(forwards);
  const Batch face = p.coordinate(axis) + p.shifted(axis, 1).coordinate(axis), zero(0.0);
  return select(face > zero, Batch(forwards), select(face < zero, Batch(1 - forwards), Batch(0.5)));
}

template <int Axis> void difference_along(const DifferenceFluxes& in) {
  const double courant = 0.5 * in.context.time_step() / in.patch.grid->axes[Axis].spacing;
  const int iteration = in.context.iteration();
  in.patch.for_interior([&](const Point& p) {
    const Point before = p.shifted(Axis, -1), after = p.shifted(Axis, 1);
    const auto left = load_background(in, in.held_lapse, before);
    const auto centre = load_background(in, in.held_lapse, p);
    const auto right = load_background(in, in.held_lapse, after);
    const Batch lower_share = left_share(before, Axis, iteration), upper_share = left_share(p, Axis, iteration);
    for (int part = 0; part < 2; ++part) {
      const Flux left_flux = flux<Axis>(left, load_wave(in, part, before));
      const Flux centre_flux = flux<Axis>(centre, load_wave(in, part, p));
      const Flux right_flux = flux<Axis>(right, load_wave(in, part, after));
      const Flux lower = face_flux<Axis>(left, centre, left_flux, centre_flux, lower_share, courant);
      const Flux upper = face_flux<Axis>(centre, right, centre_flux, right_flux, upper_share, courant);
      in.sweep_change[part].store(p, courant * (upper.pi - lower.pi));
      in.sweep_change[2 + part].store(p, courant * (upper.gradient - lower.gradient));
    }
  });
}

}  // namespace

void difference_fluxes(const DifferenceFluxes& in) {
  if (in.sweep_axis == 0) difference_along<0>(in);
  if (in.sweep_axis == 1) difference_along<1>(in);
  if (in.sweep_axis == 2) difference_along<2>(in);
}

void apply_fluxes(const ApplyFluxes& in) {
  const auto add = [&](const blackthorn::MutableField& variable, const blackthorn::Field& change) {
    in.patch.for_interior([&](const Point& p) { variable.add(p, change(p)); });
    update_boundary(in, variable);
  };
  for (int part = 0; part < 2; ++part) {
    add(in.field_momentum[part], in.sweep_change[part]);
    add(gradient_of(in, part)[in.sweep_axis], in.sweep_change[2 + part]);
  }
}

// ∂_t φ = V and ∂_t Π = −α √γ m² φ by the implicit midpoint rule, which neither damps nor amplifies the oscillation.
void apply_source(const ApplySource& in) {
  const double step = 0.5 * in.context.time_step();
  for (int part = 0; part < 2; ++part) {
    const blackthorn::MutableField &phi = in.field[part], &pi = in.field_momentum[part];
    in.patch.for_interior([&](const Point& p) {
      const auto background = load_background(in, in.held_lapse, p);
      const Batch force = background.restoring_force(in.params.mass);
      const Batch frequency_squared = force * background.lapse * background.inverse_volume;
      const Batch middle = (phi(p) + 0.5 * step * background.field_rate(load_wave(in, part, p))) /
                           (1.0 + 0.25 * step * step * frequency_squared);
      if (const blackthorn::Mask bad = !isfinite(middle) && p.active(); any(bad)) [[unlikely]]
        throw blackthorn::BlowUp("KleinGordon::field is not finite", p.first_where(bad));
      phi.store(p, 2.0 * middle - phi(p));
      pi.add(p, -step * force * middle);
    });
    update_boundary(in, phi);
    update_boundary(in, pi);
  }
}

void apply_correction(const ApplyCorrection& in) {
  const double step = 0.5 * in.context.time_step();
  for (int part = 0; part < 2; ++part) {
    const blackthorn::MutableField& pi = in.field_momentum[part];
    in.patch.for_interior([&](const Point& p) { pi.add(p, step * missing_force(in, in.held_lapse, part, p)); });
    update_boundary(in, pi);
  }
}

void hold_lapse(const HoldLapse& in) {
  in.patch.for_all([&](const Point& p) { in.held_lapse.store(p, in.alp(p)); });
}

// An elliptic lapse depends on the field, so the last half step saw one that lagged by Δt/2. This half step leads by
// as much, which cancels the first-order error. Any other lapse has not changed since, and comes out exactly.
void extrapolate_lapse(const ExtrapolateLapse& in) {
  in.patch.for_all([&](const Point& p) { in.held_lapse.store(p, 2.0 * in.alp(p) - in.held_lapse(p)); });
}

void order_xyz(const OrderXyz& in) {
  in.sweep_axis = 0;
  in.sweep_order = 1;
  in.sweeps_left = 3;
}

void order_zyx(const OrderZyx& in) {
  in.sweep_axis = 2;
  in.sweep_order = -1;
  in.sweeps_left = 3;
}

void next_axis(const NextAxis& in) {
  in.sweep_axis += in.sweep_order;
  --in.sweeps_left;
}

}  // namespace KleinGordon
