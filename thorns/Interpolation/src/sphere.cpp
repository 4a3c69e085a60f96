#include "sphere.hpp"

#include <boost/math/special_functions/legendre.hpp>
#include <numbers>

std::vector<Interpolation::Direction> Interpolation::gauss_sphere_rule(int rings) {
  const double step = std::numbers::pi / rings;
  std::vector<Direction> rule;
  const auto add_ring = [&](double z) {
    const double sine = std::sqrt(1 - z * z), slope = sine * boost::math::legendre_p_prime(rings, z);
    for (int n = 0; n < 2 * rings; ++n) {
      const double phi = (n + 0.5) * step;
      rule.push_back({std::acos(z), phi, {sine * std::cos(phi), sine * std::sin(phi), z}, 2 * step / (slope * slope)});
    }
  };
  for (const double zero : boost::math::legendre_p_zeros<double>(rings)) {
    add_ring(zero);
    if (zero > 0) add_ring(-zero);
  }
  return rule;
}
