// The Tolman-Oppenheimer-Volkoff equations, integrated in the enthalpy (Lindblom, Astrophys. J. 398, 569). The surface
// is then the known end H = 0 of the interval, however steeply the density falls there.
#include "star.hpp"

#include <boost/math/interpolators/cubic_hermite.hpp>
#include <boost/numeric/odeint/stepper/controlled_runge_kutta.hpp>
#include <boost/numeric/odeint/stepper/runge_kutta_cash_karp54.hpp>
#include <numbers>
#include <vector>

namespace TOVSolver {
namespace {

using std::numbers::pi;

// R is the areal radius. The last entry is ln(R / r) = ln ψ², less its central value.
using Shell = std::vector<double>;
enum : std::uint8_t { areal, enclosed_mass, enclosed_rest_mass, stretch };

// The independent variable is s, with H = H_c (1 − s²). It runs from 0 to 1, and R ∝ s at the centre.
struct Structure {
  const Matter& eos;
  double central_H;

  double log_enthalpy(double s) const { return central_H * (1 - s) * (1 + s); }

  void operator()(const Shell& shell, Shell& rate, double s) const {
    const double R = shell[areal], m = shell[enclosed_mass];
    const double rho = eos.density(log_enthalpy(s)), area = 4 * pi * R * R;
    const double dR = 2 * central_H * s * R * (R - 2 * m) / (m + area * R * eos.pressure(rho));
    const double root = std::sqrt(1 - 2 * m / R);
    // The last is (1 − 1 / root) dR / R, without its cancellation.
    rate = {dR, area * rho * (1 + eos.eps(rho)) * dR, area * rho / root * dR,
            -2 * m / (R * R * root * (1 + root)) * dR};
  }

  // The leading terms of the series about the centre.
  Shell near_centre(double s) const {
    const double rho = eos.density(central_H), energy = rho * (1 + eos.eps(rho));
    const double R = s * std::sqrt(3 * central_H / (2 * pi * (energy + 3 * eos.pressure(rho))));
    const double volume = 4 * pi / 3 * R * R * R;
    return {R, volume * energy, volume * rho, -volume * energy / (2 * R)};
  }
};

struct Sample {
  double s;
  Shell shell, rate;
};

// From the centre to the surface; empty if the integration does not get there.
std::vector<Sample> integrate(const Structure& structure) {
  namespace odeint = boost::numeric::odeint;
  using Stepper = odeint::controlled_runge_kutta<odeint::runge_kutta_cash_karp54<Shell>>;
  // The samples are interpolated afterwards, which is what limits the step.
  constexpr double first = 1e-5, longest_step = 1e-3, tolerance = 1e-13;
  constexpr int most_attempts = 100'000;
  constexpr double largest_growth = 1e11;

  Stepper stepper(Stepper::error_checker_type(0, tolerance));
  double s = first, step = first / 10;
  Shell shell = structure.near_centre(s);
  std::vector<Sample> samples;
  for (int attempt = 0; attempt < most_attempts; ++attempt) {
    step = std::min({step, longest_step, 1 - s});
    if (stepper.try_step(structure, shell, s, step) != odeint::success) continue;
    structure(shell, samples.emplace_back(s, shell).rate, s);
    if (!(shell[enclosed_mass] > 0 && shell[areal] < largest_growth * samples.front().shell[areal])) break;
    if (s >= 1) return samples;
  }
  return {};
}

}  // namespace

std::optional<Star> Star::solve(std::shared_ptr<const Matter> matter, double central_density) {
  const Structure structure{*matter, matter->log_enthalpy(central_density)};
  const std::vector<Sample> samples = integrate(structure);
  if (samples.empty()) return {};

  const Shell& surface = samples.back().shell;
  const double M = surface[enclosed_mass], R = surface[areal];
  Star star;
  star.matter = std::move(matter);
  star.mass = M;
  star.rest_mass = surface[enclosed_rest_mass];
  star.areal_radius = R;
  star.isotropic_radius = (R - M + std::sqrt(R * (R - 2 * M))) / 2;

  // ψ joins Schwarzschild's at the surface.
  const double central_log_psi2 = std::log(R / star.isotropic_radius) - surface[stretch];
  std::vector<double> r{0}, H{structure.central_H}, dH{0}, log_psi2{central_log_psi2}, d_log_psi2{0};
  for (const auto& [s, shell, rate] : samples) {
    const double radius = shell[areal] * std::exp(-central_log_psi2 - shell[stretch]);
    if (radius <= r.back()) continue;
    const double dr = radius * (rate[areal] / shell[areal] - rate[stretch]);
    r.push_back(radius);
    H.push_back(structure.log_enthalpy(s));
    dH.push_back(-2 * structure.central_H * s / dr);
    log_psi2.push_back(central_log_psi2 + shell[stretch]);
    d_log_psi2.push_back(rate[stretch] / dr);
  }
  star.isotropic_radius = r.back();  // the same but for round-off, which must not leave a gap

  using Spline = boost::math::interpolators::cubic_hermite<std::vector<double>>;
  star.log_enthalpy_ = Spline(std::vector(r), std::move(H), std::move(dH));
  star.log_psi2_ = Spline(std::move(r), std::move(log_psi2), std::move(d_log_psi2));
  return star;
}

double Star::density(double r) const { return r < isotropic_radius ? matter->density(log_enthalpy_(r)) : 0; }

double Star::conformal_factor(double r) const {
  return r < isotropic_radius ? std::exp(log_psi2_(r) / 2) : 1 + mass / (2 * r);
}

// In equilibrium α h is constant.
double Star::lapse(double r) const {
  if (r < isotropic_radius) return std::sqrt(1 - 2 * mass / areal_radius) * std::exp(-log_enthalpy_(r));
  return (2 * r - mass) / (2 * r + mass);
}

}  // namespace TOVSolver
