// The triggered quantities: the metric's factors, the stress-energy and the Noether charge.
#include "KleinGordon/bindings.hpp"
#include "equations.hpp"

namespace KleinGordon {
namespace {

using blackthorn::Batch;
using blackthorn::Point;
using Tensors::square;

// ½ |n^μ ∂_μ φ|²
Batch kinetic_energy(const auto& in, const Point& p) {
  return 0.5 * (square(in.pi_re(p)) + square(in.pi_im(p))) / determinant(Tensors::load(in.metric, p));
}

// ½ m² |φ|²
Batch mass_energy(const auto& in, const Point& p) {
  return 0.5 * square(in.params.mass) * (square(in.phi_re(p)) + square(in.phi_im(p)));
}

}  // namespace
}  // namespace KleinGordon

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
  in.patch.for_interior([&](const Point& p) {
    const Sym<Batch> g = load(in.metric, p);
    const Vec<Batch> re = load(in.gradient_re, p), im = load(in.gradient_im, p);
    const Sym<Batch> gradients = sym([&](auto i, auto j) { return re(i) * re(j) + im(i) * im(j); });
    const Batch kinetic = kinetic_energy(in, p), potential = 0.5 * contract(inverse(g), gradients) + mass_energy(in, p);
    in.eRho.add(p, kinetic + potential);
    add(in.momentum, p, -1.0 / sqrt(determinant(g)) * (in.pi_re(p) * re + in.pi_im(p) * im));
    add(in.stress, p, gradients + (kinetic - potential) * g);
  });
}

// Second-order differences of the metric balance the flux through a cell's faces against the matter in the whole cell.
// The value at its centre overstates a peak, and so the gravity of a star. This adds Δx² ∇²f / 24 for the two terms
// that carry nearly all of the weight.
void KleinGordon::average_over_cells(const AverageOverCells& in) {
  in.patch.for_interior([&](const Point& p) {
    const auto excess = [&](const auto& f) {
      return (1.0 / 24) * Tensors::sum([&](auto i) { return f(p.shifted(i, -1)) + f(p.shifted(i, 1)); }) - 0.25 * f(p);
    };
    const Batch kinetic = excess([&](const Point& q) { return kinetic_energy(in, q); });
    const Batch potential = excess([&](const Point& q) { return mass_energy(in, q); });
    in.eRho.add(p, kinetic + potential);
    Tensors::add(in.stress, p, (kinetic - potential) * Tensors::load(in.metric, p));
  });
}

void KleinGordon::find_densities(const FindDensities& in) {
  in.patch.for_interior([&](const blackthorn::Point& p) {
    in.phi_abs.store(p, sqrt(square(in.phi_re(p)) + square(in.phi_im(p))));
    in.charge_density.store(p, in.phi_re(p) * in.pi_im(p) - in.phi_im(p) * in.pi_re(p));
  });
}

void KleinGordon::sum_charge(const SumCharge& in) { in.charge = in.context.integrate(in.charge_density); }
