#include "harmonics.hpp"

#include <cmath>
#include <complex>
#include <numbers>

namespace HorizonFinder {
namespace {

struct SignedOrder {
  int m, sign;
};

// The image of a harmonic is another of the same degree, up to its sign.
SignedOrder image_of_harmonic(int l, int m, const Symmetry& symmetry) {
  const int order = std::abs(m);
  const bool is_odd_order = order % 2 != 0;
  int sign = 1;
  if (symmetry.swaps) {  // φ becomes π/2 − φ
    sign = (order % 4 < 2 ? 1 : -1) * (m < 0 && !is_odd_order ? -1 : 1);
    if (is_odd_order) m = -m;
  }
  const bool is_sine = m < 0;
  return {m, sign * symmetry.sign_of({is_odd_order != is_sine ? -1 : 1, is_sine ? -1 : 1, (l + m) % 2 != 0 ? -1 : 1})};
}

bool has_symmetry(int l, int m, const std::vector<Symmetry>& group) {
  return std::ranges::all_of(group, [&](const Symmetry& symmetry) {
    const SignedOrder image = image_of_harmonic(l, m, symmetry);
    return image.m == m && image.sign == 1;
  });
}

// The symmetries permute the octants. A direction stands for its images if its octant comes last among theirs.
bool stands_for_images(const blackthorn::Real3& normal, const std::vector<Symmetry>& group) {
  blackthorn::Real3 octant{};
  std::ranges::transform(normal, octant.begin(), [](double x) { return std::copysign(1.0, x); });
  return std::ranges::none_of(group, [&](const Symmetry& symmetry) { return symmetry(octant) > octant; });
}

Jet harmonic(int l, int m, double theta, double phi) {
  const int order = std::abs(m);
  const double sine = std::sin(theta), cotangent = std::cos(theta) / sine;
  const double polar = std::sph_legendre(l, order, theta);
  const double raised = order < l ? std::sph_legendre(l, order + 1, theta) : 0;
  const double d_polar = order * cotangent * polar + std::sqrt((l - order) * (l + order + 1)) * raised;

  const double norm = m == 0 ? 1 : std::numbers::sqrt2;
  const double wave = norm * (m < 0 ? std::sin(order * phi) : std::cos(order * phi));
  const double d_wave = norm * order * (m < 0 ? std::cos(order * phi) : -std::sin(order * phi));

  const double phi_phi = (cotangent * d_polar - order * order * polar / (sine * sine)) * wave;
  return {.value = polar * wave,
          .theta = d_polar * wave,
          .phi = polar * d_wave / sine,
          .theta_theta = -l * (l + 1) * polar * wave - phi_phi,  // from the Laplacian's eigenvalue
          .theta_phi = (d_polar - cotangent * polar) * d_wave / sine,
          .phi_phi = phi_phi};
}

}  // namespace

Harmonics::Harmonics(int l_max, std::vector<Interpolation::Direction> directions, const std::vector<Symmetry>& group)
    : l_max_(l_max), directions_(std::move(directions)) {
  std::erase_if(directions_, [&](const auto& direction) { return !stands_for_images(direction.normal, group); });
  for (auto& direction : directions_) direction.weight *= static_cast<double>(group.size());
  std::vector<std::pair<int, int>> kept;
  for (int l = 0; l <= l_max; ++l)
    for (int m = -l; m <= l; ++m)
      if (has_symmetry(l, m, group)) kept.emplace_back(l, m);
  for (const auto& [l, m] : kept) modes_.push_back(l * (l + 1) + m);
  for (const auto& direction : directions_)
    for (const auto& [l, m] : kept) table_.push_back(harmonic(l, m, direction.theta, direction.phi));
}

Jet Harmonics::evaluate(std::span<const double> coefficients, std::size_t direction) const {
  Jet sum{};
  for (std::size_t n = 0; n < modes_.size(); ++n) {
    const double coefficient = coefficients[modes_[n]];
    const Jet& mode = table_[direction * modes_.size() + n];
    sum.value += coefficient * mode.value;
    sum.theta += coefficient * mode.theta;
    sum.phi += coefficient * mode.phi;
    sum.theta_theta += coefficient * mode.theta_theta;
    sum.theta_phi += coefficient * mode.theta_phi;
    sum.phi_phi += coefficient * mode.phi_phi;
  }
  return sum;
}

std::vector<double> Harmonics::project(std::span<const double> values) const {
  std::vector<double> coefficients(static_cast<std::size_t>(l_max_ + 1) * (l_max_ + 1));
  for (std::size_t direction = 0; direction < directions_.size(); ++direction) {
    const double weighted = directions_[direction].weight * values[direction];
    for (std::size_t n = 0; n < modes_.size(); ++n)
      coefficients[modes_[n]] += weighted * table_[direction * modes_.size() + n].value;
  }
  return coefficients;
}

std::vector<double> image_of(std::span<const double> coefficients, const Symmetry& symmetry) {
  std::vector<double> image(coefficients.size());
  for (int l = 0; l * l < std::ssize(coefficients); ++l)
    for (int m = -l; m <= l; ++m) {
      const auto [order, sign] = image_of_harmonic(l, m, symmetry);
      image[l * (l + 1) + order] = sign * coefficients[l * (l + 1) + m];
    }
  return image;
}

// The recurrences of the normalised Legendre functions, with their factor sin^m θ in (x + iy)^m.
double sum_harmonics(std::span<const double> coefficients, const blackthorn::Real3& normal) {
  const auto has_degree = [&](int l) { return l * l < std::ssize(coefficients); };
  double sum = 0;
  std::complex<double> wave = std::numbers::inv_sqrtpi / 2;
  for (int m = 0; has_degree(m); ++m) {
    double polar = 1, lower = 0;
    for (int l = m; has_degree(l); ++l) {
      const int mode = l * (l + 1);
      sum += polar * (coefficients[mode + m] * wave.real() + coefficients[mode - m] * wave.imag());
      const double factor = std::sqrt((4.0 * (l + 1) * (l + 1) - 1) / ((l + 1) * (l + 1) - m * m));
      const double higher = factor * (normal[2] * polar - lower);
      lower = polar / factor;
      polar = higher;
    }
    wave *= -std::sqrt((m == 0 ? 2 : 1) * (2 * m + 3.0) / (2 * m + 2)) * std::complex(normal[0], normal[1]);
  }
  return sum;
}

}  // namespace HorizonFinder
