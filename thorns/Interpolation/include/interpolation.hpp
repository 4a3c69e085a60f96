// Grid functions at arbitrary points, for global routines: context.service<Interpolation::Interpolator>().
#pragma once

#include <blackthorn/context.hpp>
#include <blackthorn/symmetry.hpp>
#include <span>
#include <vector>

namespace Interpolation {

enum class Want : std::uint8_t { values, values_and_gradients };

// Points and variables are numbered as in the request. A point outside the grid has NaN for everything.
class Samples {
 public:
  Samples(std::size_t points, std::size_t variables, Want want)
      : variables_(variables), width_(want == Want::values ? 1 : 4), numbers_(points * variables * width_) {}

  double value(std::size_t point, std::size_t variable) const { return numbers_[start(point, variable)]; }
  // Needs Want::values_and_gradients.
  double derivative(std::size_t point, std::size_t variable, int axis) const {
    return numbers_[start(point, variable) + 1 + axis];
  }

  // For providers: a value, followed by its gradient if that is wanted.
  std::span<double> entry(std::size_t point, std::size_t variable) {
    return std::span(numbers_).subspan(start(point, variable), width_);
  }
  std::span<double> numbers() { return numbers_; }

 private:
  std::size_t start(std::size_t point, std::size_t variable) const { return (point * variables_ + variable) * width_; }

  std::size_t variables_, width_;
  std::vector<double> numbers_;
};

// A node of a rule for integrals over the unit sphere.
struct Direction {
  double theta, phi;
  blackthorn::Real3 normal;
  double weight;
};

class Interpolator {
 public:
  // All ranks call this together with the same arguments, and all get the whole result, with the same bits for any
  // decomposition. Points may lie beyond folded and periodic faces, and grid functions may be staggered.
  virtual Samples sample(blackthorn::Context& context, std::span<const blackthorn::Variable> grid_functions,
                         std::span<const blackthorn::Real3> points, Want want) const = 0;

  // Whether a point, or an image of it, lies in the cells of the interior. Every grid function has a value there;
  // one with an outer boundary has values in the boundary's cells too.
  virtual bool covers(const blackthorn::Grid& grid, const blackthorn::Real3& point) const = 0;

  // Gauss-Legendre nodes in cos θ, each with 2 × rings even steps in φ. The rule is exact for spherical harmonics
  // with l < 2 × rings. With an even number of rings it is symmetric about the coordinate planes, and avoids them.
  virtual std::vector<Direction> sphere_rule(int rings) const = 0;

 protected:
  ~Interpolator() = default;
};

// Whether a symmetry makes this component of every vector field vanish at a point: across a mirror's plane, or across
// the axis of a turn. A stencil need not be symmetric there, so its error would push a tracked object away.
inline bool symmetry_holds_still(const blackthorn::Grid& grid, const blackthorn::Real3& point, int axis) {
  return std::ranges::any_of(blackthorn::symmetries_of(grid), [&](const blackthorn::Symmetry& symmetry) {
    return symmetry(point) == point && symmetry.sign[axis] < 0;
  });
}

}  // namespace Interpolation
