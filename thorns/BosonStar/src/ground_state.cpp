// Shoots from the centre with ψ(0) = 1, for ν = ln(α/ω), and rescales ψ, r and α afterwards.
#include "ground_state.hpp"

#include <array>
#include <boost/math/interpolators/cubic_hermite.hpp>
#include <boost/numeric/odeint/stepper/runge_kutta4.hpp>
#include <cmath>
#include <vector>

namespace BosonStar {
namespace {

enum Component : std::uint8_t { psi_, nu_, sigma_, dpsi_, dnu_, dsigma_, particles_, components };
using State = std::array<double, components>;

// The Hamiltonian constraint, the lapse equation of a static slice, and the Klein-Gordon equation.
void structure_equations(const State& y, State& slope, double r) {
  const auto [psi, nu, sigma, dpsi, dnu, dsigma, particles] = y;
  const double psi4 = psi * psi * psi * psi;
  const double excess = std::expm1(-2 * nu);  // ω²/α² − 1, which is tiny in a dilute star
  const double drag = 2 * dpsi / psi + dnu;
  // f″ from the flat Laplacian f″ + 2f′/r
  const auto curvature = [r](double laplacian, double df) { return r > 0 ? laplacian - 2 * df / r : laplacian / 3; };
  slope = {dpsi,
           dnu,
           dsigma,
           curvature(-psi / 4 * (psi4 * (excess + 2) * sigma * sigma + dsigma * dsigma), dpsi),
           curvature(psi4 * (2 * excess + 1) * sigma * sigma - drag * dnu, dnu),
           curvature(-psi4 * excess * sigma - drag * dsigma, dsigma),
           r * r * psi4 * psi * psi * std::sqrt(excess + 1) * sigma * sigma};
}

struct Shot {
  std::vector<double> radii;
  std::vector<State> states;
  bool turns_up = false;  // ω is too low. If it is too high the field crosses zero, or space closes up
};

// The steps are fixed, so that the outcome is a monotonic function of ν(0). They are even in the core, and grow in
// proportion to r outside it.
Shot shoot(double central_field, double central_nu) {
  constexpr double step = 0.002;
  const double core = std::exp(central_nu) / std::hypot(std::sqrt(-std::expm1(2 * central_nu)), central_field);
  boost::numeric::odeint::runge_kutta4<State> stepper;
  Shot shot;
  State y{1, central_nu, central_field, 0, 0, 0, 0};
  for (double r = 0; y[sigma_] > 0 && y[psi_] > 0 && !shot.turns_up;) {
    shot.radii.push_back(r);
    shot.states.push_back(y);
    const double dr = step * std::hypot(core, r);
    stepper.do_step(structure_equations, y, r, dr);
    r += dr;
    shot.turns_up = y[dsigma_] >= 0;
  }
  return shot;
}

// Bisects down to neighbouring numbers, and ends the shot before its error has grown.
std::optional<Shot> nodeless_shot(double central_field) {
  constexpr double lowest_nu = -100, tail_start = 1e-6;
  double high = 0, low = -central_field;
  while (low > lowest_nu && shoot(central_field, low).turns_up) {
    high = low;
    low *= 2;
  }
  if (low <= lowest_nu) return {};
  for (double middle = (low + high) / 2; low < middle && middle < high; middle = (low + high) / 2)
    (shoot(central_field, middle).turns_up ? high : low) = middle;

  Shot shot = shoot(central_field, high);
  const double small_field = tail_start * std::min(central_field, 1.0);
  const auto tail = std::ranges::find_if(shot.states, [&](const State& y) { return y[sigma_] < small_field; });
  if (tail == shot.states.end()) return {};
  shot.states.erase(tail, shot.states.end());
  shot.radii.resize(shot.states.size());
  return shot;
}

auto spline(const Shot& shot, Component component) {
  std::vector<double> values, slopes;
  for (std::size_t n = 0; n < shot.radii.size(); ++n) {
    State slope;
    structure_equations(shot.states[n], slope, shot.radii[n]);
    values.push_back(shot.states[n][component]);
    slopes.push_back(slope[component]);
  }
  return boost::math::interpolators::cubic_hermite(std::vector(shot.radii), std::move(values), std::move(slopes));
}

double radius_holding(const Shot& shot, double fraction) {
  const double particles = fraction * shot.states.back()[particles_];
  std::size_t n = 0;
  while (shot.states[n + 1][particles_] < particles) ++n;
  const double inner = shot.states[n][particles_], outer = shot.states[n + 1][particles_];
  return std::lerp(shot.radii[n], shot.radii[n + 1], (particles - inner) / (outer - inner));
}

}  // namespace

std::optional<GroundState> find_ground_state(double central_field) {
  const std::optional<Shot> shot = nodeless_shot(central_field);
  if (!shot) return {};

  // Outside the star ψ = ψ_∞ + const / r. Dividing ψ by ψ_∞ stretches r by ψ_∞², and gives Schwarzschild's metric.
  const State last = shot->states.back();
  const double last_r = shot->radii.back();
  const double far_psi = last[psi_] + last_r * last[dpsi_], stretch = far_psi * far_psi;
  const double mass = -2 * far_psi * last_r * last_r * last[dpsi_];
  const double edge = stretch * last_r;
  const auto outer_lapse = [mass](double r) { return (2 * r - mass) / (2 * r + mass); };
  const double log_frequency = std::log1p(-2 * mass / (2 * edge + mass)) - last[nu_];

  // The tail σ ∝ r^power exp(−decay r), joined with its slope.
  const double decay = std::sqrt(-std::expm1(2 * log_frequency));
  const double power = edge * (last[dsigma_] / (stretch * last[sigma_]) + decay);
  if (!std::isfinite(power) || !(mass > 0)) return {};

  const auto at = [=, psi = spline(*shot, psi_), nu = spline(*shot, nu_), sigma = spline(*shot, sigma_),
                   dsigma = spline(*shot, dsigma_)](double r) -> Profile {
    if (const double s = r / stretch; s < last_r)
      return {psi(s) / far_psi, std::exp(nu(s) + log_frequency), sigma(s), dsigma(s) / stretch};
    const double field = last[sigma_] * std::exp(power * std::log(r / edge) - decay * (r - edge));
    return {1 + mass / (2 * r), outer_lapse(r), field, (power / r - decay) * field};
  };
  const double radius = stretch * radius_holding(*shot, 0.99);
  return GroundState{.mass = mass,
                     .frequency = std::exp(log_frequency),
                     .particle_number = last[particles_],
                     .areal_radius = radius * std::pow(at(radius).psi, 2),
                     .isotropic_radius = radius,
                     .at = at};
}

}  // namespace BosonStar
