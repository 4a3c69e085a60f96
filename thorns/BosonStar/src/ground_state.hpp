// The nodeless boson star in isotropic coordinates, in units of the field's mass (m = 1):
//
//   ds² = −α² dt² + ψ⁴ (dr² + r² dΩ²),   φ = σ(r) exp(iωt) / √(4π).
#pragma once

#include <functional>
#include <optional>

namespace BosonStar {

struct Profile {
  double psi, lapse, field, field_slope;  // ψ, α, σ and dσ/dr
};

struct GroundState {
  double mass, frequency, particle_number;
  double areal_radius, isotropic_radius;  // of the sphere that holds 99% of the particles
  std::function<Profile(double radius)> at;
};

// Empty if double precision cannot follow the solution out to its tail.
std::optional<GroundState> find_ground_state(double central_field);

}  // namespace BosonStar
