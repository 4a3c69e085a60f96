// □φ = m²φ in flux-conservative form, for the real or the imaginary part:
//
//   ∂_t φ = V,   ∂_t φ_i = ∂_i V,   ∂_t Π = ∂_i F^i − α √γ m² φ,
//   V = α Π / √γ + β^j φ_j,   F^i = β^i Π + α √γ γ^ij φ_j.
#pragma once

#include "Tensors.hpp"

namespace KleinGordon {

using Tensors::Sym;
using Tensors::Vec;

// The variables that the fluxes depend on.
template <class T> struct Wave {
  T pi;
  Vec<T> gradient;
};

// The spacetime at a point.
template <class T> struct Background {
  T lapse;
  Vec<T> shift;
  T inverse_volume;       // 1 / √γ
  Sym<T> metric_density;  // √γ γ^ij

  // V
  T field_rate(const Wave<T>& u) const { return lapse * inverse_volume * u.pi + dot(shift, u.gradient); }
  // F^i
  T momentum_flux(const Wave<T>& u, int i) const {
    return shift(i) * u.pi + lapse * Tensors::sum([&](auto j) { return metric_density(i, j) * u.gradient(j); });
  }
  // α √γ m²
  T restoring_force(double mass) const { return mass * mass * lapse / inverse_volume; }
};

// An absent shift is zero.
template <class T> Vec<T> load_shift(const std::array<blackthorn::Field, 3>& shift, const blackthorn::PointOf<T>& p) {
  return shift[0] ? Tensors::load(shift, p) : Tensors::vec([](auto) { return T(0.0); });
}

template <class T>
Background<T> load_background(const auto& in, const blackthorn::Field& lapse, const blackthorn::PointOf<T>& p) {
  return {lapse(p), load_shift(in.shift, p), in.inverse_volume(p), Tensors::load(in.metric_density, p)};
}

// Part 0 is real and part 1 imaginary.
const auto& gradient_of(const auto& in, int part) { return part == 0 ? in.gradient_re : in.gradient_im; }

template <class T> Wave<T> load_wave(const auto& in, int part, const blackthorn::PointOf<T>& p) {
  return {in.field_momentum[part](p), Tensors::load(gradient_of(in, part), p)};
}

// What second-order flux differences miss of ∂_t Π. They take ∂_x² φ as a difference of differences, 2Δx apart, which
// weakens the field's pressure by (k Δx)² / 3. The slope of φ across a face gives a quarter of that error, so moving
// 4/3 of the way to it cancels the error where α √γ γ^ij is constant and diagonal. The term is O(Δx²) on any solution.
blackthorn::Batch missing_force(const auto& in, const blackthorn::Field& lapse, int part, const blackthorn::Point& p) {
  return Tensors::sum([&](auto axis) {
    const blackthorn::Field &phi = in.field[part], &gradient = gradient_of(in, part)[axis];
    const blackthorn::Field& density = in.metric_density[Sym<double>::position(axis, axis)];
    const double per_spacing = 1 / in.patch.grid->axes[axis].spacing;
    const auto flux = [&](const blackthorn::Point& left, const blackthorn::Point& right) {
      const auto excess = per_spacing * (phi(right) - phi(left)) - 0.5 * (gradient(left) + gradient(right));
      return 0.5 * (lapse(left) * density(left) + lapse(right) * density(right)) * excess;
    };
    return 4.0 / 3 * per_spacing * (flux(p, p.shifted(axis, 1)) - flux(p.shifted(axis, -1), p));
  });
}

}  // namespace KleinGordon
