// The triggered quantities: the metric's factors, the stress-energy and the Noether charge.
#include "KleinGordon/bindings.hpp"
#include "equations.hpp"

void KleinGordon::densitize_metric(const DensitizeMetric& in) {
  in.patch.for_all([&](const blackthorn::Point& p) {
    const auto g = Tensors::load(in.metric, p);
    const blackthorn::Batch inverse_volume = 1.0 / sqrt(determinant(g));
    in.inverse_volume.store(p, inverse_volume);
    Tensors::store(in.metric_density, p, inverse_volume * cofactors(g));
  });
}

// T_μν = Re(∂_μ φ* ∂_ν φ) − ½ g_μν (|∂φ|² + m² |φ|²), which is a sum over the real and imaginary parts.
void KleinGordon::add_stress_energy(const AddStressEnergy& in) {
  using namespace Tensors;
  using blackthorn::Batch;
  in.patch.for_interior([&](const blackthorn::Point& p) {
    const Sym<Batch> g = load(in.metric, p), g_up = inverse(g);
    const Batch inverse_volume = 1.0 / sqrt(determinant(g));
    for (int part = 0; part < 2; ++part) {
      const auto u = load_wave(in, part, p);
      const Batch normal_rate = inverse_volume * u.pi;  // n^μ ∂_μ φ
      const Batch kinetic = 0.5 * square(normal_rate);
      const Batch potential =
          0.5 * (dot(u.gradient, dot(g_up, u.gradient)) + square(in.params.mass * in.field[part](p)));
      in.eRho.add(p, kinetic + potential);
      add(in.momentum, p, -normal_rate * u.gradient);
      add(in.stress, p,
          sym([&](auto i, auto j) { return u.gradient(i) * u.gradient(j) + (kinetic - potential) * g(i, j); }));
    }
  });
}

void KleinGordon::find_densities(const FindDensities& in) {
  using Tensors::square;
  in.patch.for_interior([&](const blackthorn::Point& p) {
    in.phi_abs.store(p, sqrt(square(in.phi_re(p)) + square(in.phi_im(p))));
    in.charge_density.store(p, in.phi_re(p) * in.pi_im(p) - in.phi_im(p) * in.pi_re(p));
  });
}

void KleinGordon::sum_charge(const SumCharge& in) {
  const blackthorn::Grid& grid = in.context.grid();
  double volume = 1;  // of a cell and its mirror images
  for (int axis = 0; axis < 3; ++axis) volume *= grid.axes[axis].spacing * (grid.is_reflected(axis) ? 2 : 1);
  in.charge = volume * in.context.reduce(in.charge_density, blackthorn::Reduction::sum);
}
