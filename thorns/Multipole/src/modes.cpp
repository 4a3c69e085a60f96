// C_lm = ∮ f ₛY*_lm dΩ on each sphere, appended to a file for each mode.
#include <fmt/format.h>

#include <complex>

#include "Interpolation.hpp"
#include "Multipole/bindings.hpp"
#include "signals.hpp"
#include "spin_harmonics.hpp"

namespace Multipole {
namespace {

using Complex = std::complex<double>;
using Interpolation::Direction;

// The integral over φ of f exp(−imφ) along one ring of the rule, with the ring's weight.
struct Ring {
  double theta;
  Complex integral;
};

std::vector<Complex> sample_sphere(blackthorn::Context& context, const Signal& signal,
                                   const std::vector<Direction>& rule, double radius) {
  std::vector<blackthorn::Real3> points;
  points.reserve(rule.size());
  for (const Direction& node : rule)
    points.push_back({radius * node.normal[0], radius * node.normal[1], radius * node.normal[2]});
  const Interpolation::Samples samples =
      context.service<Interpolation::Interpolator>().sample(context, signal.parts, points, Interpolation::Want::values);
  std::vector<Complex> values;
  values.reserve(points.size());
  for (std::size_t n = 0; n < points.size(); ++n)
    values.emplace_back(samples.value(n, 0), signal.parts.size() > 1 ? samples.value(n, 1) : 0);
  return values;
}

std::vector<Ring> integrate_rings(const std::vector<Direction>& rule, const std::vector<Complex>& values, int m) {
  std::vector<Ring> rings;
  for (std::size_t n = 0; n < rule.size(); ++n) {
    if (rings.empty() || rings.back().theta != rule[n].theta) rings.push_back({rule[n].theta, 0});
    rings.back().integral += values[n] * std::polar(rule[n].weight, -m * rule[n].phi);
  }
  return rings;
}

void write_sphere(const WriteModes& in, const Signal& signal, const std::vector<Direction>& rule, double radius) {
  const std::vector<Complex> values = sample_sphere(in.context, signal, rule, radius);
  const int l_max = in.params.l_max;
  for (int m = -l_max; m <= l_max; ++m) {
    const std::vector<Ring> rings = integrate_rings(rule, values, m);
    for (int l = std::max(std::abs(m), std::abs(signal.spin_weight)); l <= l_max; ++l) {
      Complex mode = 0;
      for (const Ring& ring : rings) mode += polar_harmonic(signal.spin_weight, l, m, ring.theta) * ring.integral;
      in.context.service<IOUtil::Directory>().append(
          in.context, fmt::format("mp_{}_l{}_m{}_r{}.asc", signal.name, l, m, radius_label(radius)),
          "# time, real part, imaginary part\n",
          fmt::format("{:.17g} {:.17g} {:.17g}\n", in.context.time(), mode.real(), mode.imag()));
    }
  }
}

}  // namespace

void write_modes(const WriteModes& in) {
  for (const Signal& signal : in.context.service<Plan>().signals) {
    const auto is_available = [&](blackthorn::Variable part) { return in.context.driver().is_available(part); };
    if (!signal.timing.is_due(in.context) || !std::ranges::all_of(signal.parts, is_available)) continue;
    const auto rule = in.context.service<Interpolation::Interpolator>().sphere_rule(in.params.ntheta);
    for (int n = 0; n < in.params.nradii; ++n) write_sphere(in, signal, rule, in.params.radius[n]);
  }
}

}  // namespace Multipole
