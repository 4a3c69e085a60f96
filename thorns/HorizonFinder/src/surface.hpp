// A star-shaped surface r = h(θ, φ) about a centre, and its geometry in the slice.
#pragma once

#include <blackthorn/levels.hpp>
#include <numbers>
#include <optional>

#include "Tensors.hpp"
#include "harmonics.hpp"

namespace HorizonFinder {

using Tensors::Sym;
using Tensors::Vec;

inline double length(const Vec<double>& v) { return std::sqrt(dot(v, v)); }

// Y_00
inline constexpr double constant_harmonic = std::numbers::inv_sqrtpi / 2;

struct Surface {
  Vec<double> centre;
  std::vector<double> shape;  // the harmonic coefficients of h

  static Surface sphere(const Vec<double>& centre, double radius, int l_max);
  double mean_radius() const { return shape[0] * constant_harmonic; }
  // No radius differs from the mean by more.
  double largest_deviation() const;
  bool encloses(const Vec<double>& point) const;
  Surface image(const Symmetry& symmetry) const { return {{symmetry(centre.parts)}, image_of(shape, symmetry)}; }
  // Whether a length is within what round-off and the tracker's iteration leave between two images.
  bool is_negligible(double distance) const { return std::abs(distance) <= 1e-9 * mean_radius(); }
  bool coincides_with(const Surface& other) const;
};

// The smallest radius that a level resolves, and that the finest level at a place does.
double smallest_radius_on(const blackthorn::Grid& grid);
double smallest_radius_at(const blackthorn::Levels& levels, const Vec<double>& centre);

// A point of a surface, which is the level set F = r − h = 0.
struct SurfacePoint {
  Vec<double> position;
  double radius;
  std::array<Vec<double>, 2> basis;    // the position's derivatives along the unit sphere's θ and φ
  std::array<Vec<double>, 3> bending;  // theirs along θθ, θφ and φφ, covariant on the unit sphere and in the slice
  Sym<double> metric;
  Vec<double> momentum;  // K_ij s^j, with s the outward unit normal
  double area;           // for each unit of solid angle
  double expansion;      // Θ = D_i s^i + K_ij s^i s^j − K, of the outgoing light rays
  double flow_scale;     // ρ, such that ρ Θ = −∇²h + ... on the unit sphere
};

// The metric and the extrinsic curvature on the grid.
struct Slice {
  blackthorn::Context& context;
  std::vector<blackthorn::Variable> variables;  // W, W² γ_ij and W² K_ij

  // One point for each of the harmonics' directions. Empty if the surface leaves the grid or meets a singularity.
  std::optional<std::vector<SurfacePoint>> examine(const Surface& surface, const Harmonics& harmonics) const;
};

}  // namespace HorizonFinder
