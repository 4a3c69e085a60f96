#include "perturbation.hpp"

#include <boost/math/interpolators/cubic_hermite.hpp>
#include <numbers>
#include <vector>

namespace TOVSolver {

Flow perturbed_flow(const Star& star, const Parameters& params, double r) {
  constexpr double quarter_turn = std::numbers::pi / 2;
  const double phase = std::min(quarter_turn * r / star.isotropic_radius, quarter_turn);
  return {star.density(r) * (1 + params.density_perturbation * std::cos(phase)),
          params.velocity_perturbation * std::sin(phase)};
}

RadialCurvature::RadialCurvature(const Star& star, const Parameters& params) {
  const auto cubed_radius = [star](double r) { return std::pow(r * std::pow(star.conformal_factor(r), 2), 3); };
  const auto source = [&](double r) {
    const auto [rho, speed] = perturbed_flow(star, params, r);
    const double inertia = (rho * (1 + star.matter->eps(rho)) + star.matter->pressure(rho)) / (1 - speed * speed);
    return 8 * std::numbers::pi * cubed_radius(r) * inertia * std::pow(star.conformal_factor(r), 2) * speed;
  };

  // Simpson's rule.
  constexpr int intervals = 2048;
  const double step = star.isotropic_radius / intervals;
  std::vector<double> radii{0}, integral{0}, slope{0};
  for (int n = 1; n <= intervals; ++n) {
    const double r = n * step, here = source(r);
    radii.push_back(r);
    integral.push_back(integral.back() + step / 6 * (slope.back() + 4 * source(r - step / 2) + here));
    slope.push_back(here);
  }
  const double surface = radii.back();
  const boost::math::interpolators::cubic_hermite spline(std::move(radii), std::move(integral), std::move(slope));
  // It vanishes as r² at the centre, where the spline would not.
  at = [=](double r) { return r < step ? 0 : spline(std::min(r, surface)) / cubed_radius(r); };
}

}  // namespace TOVSolver
