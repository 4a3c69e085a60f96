// What is measured on a horizon, and its rows in AHFinderDirect's BH_diagnostics file and in BH_spin.
#pragma once

#include <string>

#include "surface.hpp"

namespace HorizonFinder {

// Means are over the proper area. Radii are coordinate distances.
struct Diagnostics {
  double area, mean_expansion, rms_expansion;
  Vec<double> centroid;
  double min_radius, max_radius, mean_radius;
  Sym<double> quadrupole;
  Vec<double> lowest, highest;
  std::array<double, 3> circumferences;  // proper, in the xy, xz and yz planes through the surface's centre
  Vec<double> spin;                      // J

  double areal_radius() const { return std::sqrt(area / (4 * std::numbers::pi)); }
  double irreducible_mass() const { return areal_radius() / 2; }
  // Christodoulou's
  double mass() const { return std::hypot(irreducible_mass(), length(spin) / areal_radius()); }
  double dimensionless_spin() const { return length(spin) / (mass() * mass()); }
  // Those of the horizon's mirrored or turned image.
  Diagnostics image(const Symmetry& symmetry) const;
};

// Points on the great circles in the xy, xz and yz planes, in that order, weighted by their angle.
std::vector<Interpolation::Direction> great_circles(int points_each);

// Empty if the surface leaves the grid. The radii are from the centroid, unless another point is given.
std::optional<Diagnostics> measure(const Slice& slice, const Surface& surface, const Harmonics& sphere,
                                   const Harmonics& circles, const std::optional<Vec<double>>& radii_from);

std::string diagnostics_header(int horizon_number);
std::string diagnostics_row(std::int64_t iteration, double time, const Diagnostics& horizon);
std::string spin_header(int horizon_number);
std::string spin_row(std::int64_t iteration, double time, const Diagnostics& horizon);

}  // namespace HorizonFinder
