// Each function z on the horizon generates a rotation φ^A = ε^AB D_B z, with J[z] = (1/8π) ∮ K_ij φ^i s^j dA.
// The three rotations with the least shear give the magnitude, and the coordinates x, y and z the direction.
#include "spin.hpp"

#include <numeric>

#include "eigenproblem.hpp"

namespace HorizonFinder {
namespace {

using std::numbers::pi;
using namespace Tensors;

// The potentials are much smoother than the shape, and the cost grows as the sixth power of this.
constexpr int largest_potential_degree = 8;

// The surface at one point, in a frame (a, b) that is orthonormal in its metric, with a along the meridian.
class Frame {
 public:
  explicit Frame(const SurfacePoint& point) {
    const auto product = [&](const Vec<double>& u, const Vec<double>& v) { return dot(u, dot(point.metric, v)); };
    const auto& [e_theta, e_phi] = point.basis;
    a_theta_ = 1 / std::sqrt(product(e_theta, e_theta));
    a_ = a_theta_ * e_theta;
    const double overlap = product(a_, e_phi);
    b_phi_ = 1 / std::sqrt(product(e_phi, e_phi) - overlap * overlap);
    b_theta_ = -overlap * a_theta_ * b_phi_;
    b_ = b_theta_ * e_theta + b_phi_ * e_phi;
    for (int n = 0; n < 3; ++n) connection_[n] = {product(a_, point.bending[n]), product(b_, point.bending[n])};
    twist_ = {dot(a_, point.momentum), dot(b_, point.momentum)};
  }

  using Pair = std::array<double, 2>;

  Pair gradient(const Jet& z) const { return {a_theta_ * z.theta, b_theta_ * z.theta + b_phi_ * z.phi}; }
  Pair gradient_of_coordinate(int axis) const { return {a_(axis), b_(axis)}; }

  // The trace-free part of D_A D_B z, which is the rotation's shear turned by 45°.
  Pair shear(const Jet& z) const {
    const Pair slope = gradient(z);
    const auto covariant = [&](double second, int n) {
      return second - connection_[n][0] * slope[0] - connection_[n][1] * slope[1];
    };
    const double tt = covariant(z.theta_theta, 0), tp = covariant(z.theta_phi, 1), pp = covariant(z.phi_phi, 2);
    const double aa = square(a_theta_) * tt, ab = a_theta_ * (b_theta_ * tt + b_phi_ * tp);
    const double bb = square(b_theta_) * tt + 2 * b_theta_ * b_phi_ * tp + square(b_phi_) * pp;
    return {aa - bb, 2 * ab};
  }

  // The integrand of J for the potential with this gradient.
  double density(const Pair& slope) const { return (slope[1] * twist_[0] - slope[0] * twist_[1]) / (8 * pi); }

 private:
  double a_theta_, b_theta_, b_phi_;  // a and b, in the point's basis
  Vec<double> a_, b_;
  std::array<Pair, 3> connection_;  // less the unit sphere's, for θθ, θφ and φφ
  Pair twist_;                      // K_ij s^j
};

// Rows of numbers, one number for each harmonic from l = 1 on. The weights of the integrals are in them.
struct Potentials {
  int count;
  std::vector<double> shears{}, gradients{};
  std::vector<double> momenta = std::vector<double>(count);  // J
};

// The variance that makes the orbits of a true Killing vector close after 2π is A² / 48π².
double normalised_momentum(const std::vector<double>& potential, const Potentials& potentials,
                           const std::vector<double>& areas, const Harmonics& sphere) {
  double area = 0, first_moment = 0, second_moment = 0;
  for (std::size_t n = 0; n < areas.size(); ++n) {
    double z = 0;
    for (int mode = 0; mode < potentials.count; ++mode) z += potential[mode] * sphere.modes_at(n)[mode + 1].value;
    area += areas[n];
    first_moment += areas[n] * z;
    second_moment += areas[n] * z * z;
  }
  const double variance = second_moment / area - square(first_moment / area);
  return std::inner_product(potential.begin(), potential.end(), potentials.momenta.begin(), 0.0) * area /
         (pi * std::sqrt(48 * variance));
}

}  // namespace

Vec<double> angular_momentum(const std::vector<SurfacePoint>& points, const Harmonics& sphere) {
  Potentials potentials{square(std::min(sphere.l_max(), largest_potential_degree) + 1) - 1};
  std::vector<double> areas;
  Vec<double> axis{};
  for (std::size_t n = 0; n < points.size(); ++n) {
    const Frame frame(points[n]);
    const double area = areas.emplace_back(sphere.directions()[n].weight * points[n].area), root = std::sqrt(area);
    const std::span<const Jet> modes = sphere.modes_at(n).subspan(1, potentials.count);
    for (int part = 0; part < 2; ++part)
      for (const Jet& mode : modes) {
        potentials.shears.push_back(root * frame.shear(mode)[part]);
        potentials.gradients.push_back(root * frame.gradient(mode)[part]);
      }
    for (int mode = 0; mode < potentials.count; ++mode)
      potentials.momenta[mode] += area * frame.density(frame.gradient(modes[mode]));
    axis = axis + area * vec([&](int i) { return frame.density(frame.gradient_of_coordinate(i)); });
  }

  const double length = std::sqrt(dot(axis, axis));
  if (length == 0) return {};
  double squared = 0;
  for (const auto& potential : least_ratio_vectors(potentials.shears, potentials.gradients, potentials.count, 3))
    squared += square(normalised_momentum(potential, potentials, areas, sphere));
  return std::sqrt(squared) / length * axis;
}

}  // namespace HorizonFinder
