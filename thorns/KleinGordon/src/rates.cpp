// The method of lines: centred differences of the same fluxes.
#include "Boundary.hpp"
#include "Derivatives.hpp"
#include "KleinGordon/bindings.hpp"
#include "Speeds.hpp"
#include "Transport.hpp"
#include "equations.hpp"

namespace KleinGordon {
namespace {

// Adds the flux terms of one axis. A loop over the stencil keeps one kernel for all orders.
template <int Axis> void add_flux_terms(const Rates& in, std::span<const double> weights) {
  const double spacing = in.patch.grid->axes[Axis].spacing;
  in.patch.for_interior([&](const blackthorn::Point& p) {
    for (int n = 1; n <= std::ssize(weights); ++n) {
      const blackthorn::Point before = p.shifted(Axis, -n), after = p.shifted(Axis, n);
      const auto left = load_background(in, in.alp, before), right = load_background(in, in.alp, after);
      const double weight = weights[n - 1] / spacing;
      for (int part = 0; part < 2; ++part) {
        const auto u_left = load_wave(in, part, before), u_right = load_wave(in, part, after);
        in.add_rate(in.field_momentum[part], p,
                    weight * (right.momentum_flux(u_right, Axis) - left.momentum_flux(u_left, Axis)));
        in.add_rate(gradient_of(in, part)[Axis], p, weight * (right.field_rate(u_right) - left.field_rate(u_left)));
      }
    }
  });
}

}  // namespace

void rates(const Rates& in) {
  in.patch.for_interior([&](const blackthorn::Point& p) {
    const auto background = load_background(in, in.alp, p);
    for (int part = 0; part < 2; ++part) {
      in.advance(in.field[part], p, background.field_rate(load_wave(in, part, p)));
      in.advance(in.field_momentum[part], p, -background.restoring_force(in.params.mass) * in.field[part](p));
      for (const auto& component : gradient_of(in, part)) in.advance(component, p, 0.0);
    }
  });

  const int order = in.context.service<Derivatives::Scheme>().order;
  if (in.params.correct_truncation && order == 2)
    in.patch.for_interior([&](const blackthorn::Point& p) {
      for (int part = 0; part < 2; ++part) in.add_rate(in.field_momentum[part], p, missing_force(in, in.alp, part, p));
    });

  std::span<const double> weights;
  Derivatives::with_order<8>(order, [&]<int Order>() { weights = Derivatives::Weights<Order>::first; });
  add_flux_terms<0>(in, weights);
  add_flux_terms<1>(in, weights);
  add_flux_terms<2>(in, weights);

  // Dissipation only: the shift is in the fluxes.
  using Group = std::span<const blackthorn::EvolvedField>;
  for (const Group group : std::array<Group, 4>{in.field, in.field_momentum, in.gradient_re, in.gradient_im})
    in.context.service<Derivatives::Transport>().add(in, group, Derivatives::Transport::Shift());
}

void announce_speed(const AnnounceSpeed& in) {
  const auto& scheme = in.context.service<Derivatives::Scheme>();
  MoL::announce(in.context, {.name = "the scalar field's waves",
                             .differences = MoL::Differences::first_derivatives,
                             .order = scheme.order,
                             .dissipation = scheme.dissipation,
                             .mass = in.params.mass});
}

void describe_boundary(const DescribeBoundary& in) {
  using Boundary::Condition;
  const auto& boundary = in.params.boundary;
  Boundary::describe(in.context, {.variables = "KleinGordon::field KleinGordon::field_momentum "
                                               "KleinGordon::gradient_re KleinGordon::gradient_im",
                                  .condition = boundary == "flat"     ? Condition::flat
                                               : boundary == "static" ? Condition::static_
                                                                      : Condition::radiative});
}

}  // namespace KleinGordon
