// Real spherical harmonics. Mode l(l + 1) + m is Y_l0, or has cos mφ for m > 0, or sin |m|φ for m < 0.
#pragma once

#include <blackthorn/symmetry.hpp>
#include <span>
#include <vector>

#include "Interpolation.hpp"

namespace HorizonFinder {

// A function on the unit sphere with its gradient and covariant Hessian, along the unit vectors of θ and φ.
struct Jet {
  double value, theta, phi, theta_theta, theta_phi, phi_phi;
};

using blackthorn::Symmetry;

// The harmonics up to l_max that a group of the grid's symmetries leaves alone, tabulated in some directions off the
// poles.
class Harmonics {
 public:
  Harmonics(int l_max, std::vector<Interpolation::Direction> directions,
            const std::vector<Symmetry>& group = {Symmetry{}});

  int l_max() const { return l_max_; }
  const std::vector<Interpolation::Direction>& directions() const { return directions_; }
  // Each mode that has the symmetry, in one of the directions.
  std::span<const Jet> modes_at(std::size_t direction) const {
    return std::span(table_).subspan(direction * modes_.size(), modes_.size());
  }
  // The sum of the modes, in one of the directions.
  Jet evaluate(std::span<const double> coefficients, std::size_t direction) const;
  // The coefficients of a function with the symmetry, from its values in all the directions.
  std::vector<double> project(std::span<const double> values) const;

 private:
  int l_max_;
  std::vector<Interpolation::Direction> directions_;  // without their images, whose weights they carry
  std::vector<int> modes_;
  std::vector<Jet> table_;  // for each direction, each of modes_
};

// The coefficients of a function's mirrored or turned image.
std::vector<double> image_of(std::span<const double> coefficients, const Symmetry& symmetry);

// The sum of the modes along any unit vector, without a table.
double sum_harmonics(std::span<const double> coefficients, const blackthorn::Real3& normal);

}  // namespace HorizonFinder
