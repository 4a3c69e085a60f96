// The triggered quantities: the metric's factors, the stress-energy and the Noether charge.
#include "Derivatives.hpp"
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
//
// Second-order differences of the metric balance the flux through a cell's faces against the matter in the whole cell.
// The value at its centre overstates a peak, and so the gravity of a star. The correction takes the cell's average of
// the two terms that carry nearly all of the weight.
void KleinGordon::add_stress_energy(const AddStressEnergy& in) {
  using namespace Tensors;
  using blackthorn::Batch, blackthorn::Point;
  const bool is_averaged = in.params.correct_truncation && in.context.service<Derivatives::Scheme>().order == 2;
  const auto in_cell = [&](const auto& f, const Point& p) {
    if (!is_averaged) return f(p);
    return 0.75 * f(p) + (1.0 / 24) * sum([&](auto i) { return f(p.shifted(i, -1)) + f(p.shifted(i, 1)); });
  };
  // |n^μ ∂_μ φ|² and |φ|²
  const auto rate_squared = [&](const Point& p) {
    return (square(in.pi_re(p)) + square(in.pi_im(p))) / determinant(load(in.metric, p));
  };
  const auto field_squared = [&](const Point& p) { return square(in.phi_re(p)) + square(in.phi_im(p)); };

  in.patch.for_interior([&](const Point& p) {
    const Sym<Batch> g = load(in.metric, p);
    const Vec<Batch> re = load(in.gradient_re, p), im = load(in.gradient_im, p);
    const Sym<Batch> gradients = sym([&](auto i, auto j) { return re(i) * re(j) + im(i) * im(j); });
    const Batch kinetic = 0.5 * in_cell(rate_squared, p);
    const Batch potential =
        0.5 * (contract(inverse(g), gradients) + square(in.params.mass) * in_cell(field_squared, p));
    in.eRho.add(p, kinetic + potential);
    add(in.momentum, p, -1.0 / sqrt(determinant(g)) * (in.pi_re(p) * re + in.pi_im(p) * im));
    add(in.stress, p, gradients + (kinetic - potential) * g);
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
