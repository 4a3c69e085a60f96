#include "surface.hpp"

namespace HorizonFinder {
namespace {

using namespace Tensors;

struct Geometry {
  Sym<double> g;
  Vec<Sym<double>> dg;
  Sym<double> K;
};

Geometry geometry_at(const Interpolation::Samples& samples, std::size_t point) {
  constexpr int factor = 0, metric = 1, curv = 7;
  constexpr auto component = Sym<double>::position;
  const double W = samples.value(point, factor), scale = 1 / (W * W);
  const auto tensor = [&](int first) {
    return sym([&](int i, int j) { return scale * samples.value(point, first + component(i, j)); });
  };
  const Sym<double> g = tensor(metric);
  const auto dg = vec([&](int k) {
    const double log_slope = samples.derivative(point, factor, k) / W;
    return sym([&](int i, int j) {
      return scale * samples.derivative(point, metric + component(i, j), k) - 2 * log_slope * g(i, j);
    });
  });
  return {g, dg, tensor(curv)};
}

SurfacePoint surface_point(const Vec<double>& position, const Interpolation::Direction& direction, const Jet& h,
                           const Geometry& geometry) {
  const double r = h.value, sine = std::sin(direction.theta);
  const Vec<double> n{direction.normal};
  const Vec<double> e_theta{{n(2) * n(0) / sine, n(2) * n(1) / sine, -sine}}, e_phi{{-n(1) / sine, n(0) / sine, 0}};

  const Vec<double> dh = h.theta * e_theta + h.phi * e_phi;
  const Sym<double> transverse = sym([&](int i, int j) { return delta(i, j) - n(i) * n(j); });
  const Vec<double> dF = n - 1 / r * dh;
  const Sym<double> ddF = sym([&](int i, int j) {
    const double ddh = h.theta_theta * e_theta(i) * e_theta(j) + h.phi_phi * e_phi(i) * e_phi(j) +
                       h.theta_phi * (e_theta(i) * e_phi(j) + e_phi(i) * e_theta(j));
    return transverse(i, j) / r - (ddh - n(i) * dh(j) - dh(i) * n(j)) / (r * r);
  });

  const Sym<double> g_up = inverse(geometry.g);
  const double norm = std::sqrt(dot(dF, dot(g_up, dF)));
  const Vec<double> s = 1 / norm * dot(g_up, dF);
  const Sym<double> projector = sym([&](int i, int j) { return g_up(i, j) - s(i) * s(j); });
  const Christoffel<double> christoffel(geometry.dg, g_up);
  const Sym<double> DDF = christoffel.hessian(dF, ddF);

  const Vec<double> along_theta = h.theta * n + r * e_theta, along_phi = h.phi * n + r * e_phi;
  const auto transport = [&](const Vec<double>& u, const Vec<double>& v) {
    return vec([&](int k) { return dot(u, dot(christoffel.upper(k), v)); });
  };
  return {.position = position,
          .radius = r,
          .basis = {along_theta, along_phi},
          .bending = {(h.theta_theta - r) * n + 2 * h.theta * e_theta + transport(along_theta, along_theta),
                      h.theta_phi * n + h.theta * e_phi + h.phi * e_theta + transport(along_theta, along_phi),
                      (h.phi_phi - r) * n + 2 * h.phi * e_phi + transport(along_phi, along_phi)},
          .metric = geometry.g,
          .momentum = dot(geometry.K, s),
          .area = std::sqrt(determinant(geometry.g)) * norm * r * r,
          .expansion = contract(projector, 1 / norm * DDF - geometry.K),
          .flow_scale = 2 * r * r * norm / contract(projector, transverse)};
}

}  // namespace

Surface Surface::sphere(const Vec<double>& centre, double radius, int l_max) {
  Surface surface{centre, std::vector<double>(square<std::size_t>(l_max + 1))};
  surface.shape[0] = radius / constant_harmonic;
  return surface;
}

// By the addition theorem, Σ_m Y_lm² = (2l + 1) / 4π.
double Surface::largest_deviation() const {
  double bound = 0;
  for (int l = 1; l * l < std::ssize(shape); ++l) {
    double power = 0;
    for (int mode = l * l; mode < (l + 1) * (l + 1); ++mode) power += square(shape[mode]);
    bound += constant_harmonic * std::sqrt((2 * l + 1) * power);
  }
  return bound;
}

bool Surface::encloses(const Vec<double>& point) const {
  const double distance = length(point - centre);
  return distance == 0 || distance < sum_harmonics(shape, (1 / distance * (point - centre)).parts);
}

bool Surface::coincides_with(const Surface& other) const {
  return is_negligible(length(centre - other.centre)) &&
         std::ranges::equal(shape, other.shape, [&](double a, double b) { return is_negligible(a - b); });
}

double smallest_radius_on(const blackthorn::Grid& grid) {
  return 1.5 * std::max({grid.axes[0].spacing, grid.axes[1].spacing, grid.axes[2].spacing});
}

double smallest_radius_at(const blackthorn::Levels& levels, const Vec<double>& centre) {
  return smallest_radius_on(levels.grid(levels.finest_at(centre.parts)));
}

std::optional<std::vector<SurfacePoint>> Slice::examine(const Surface& surface, const Harmonics& harmonics) const {
  const auto& directions = harmonics.directions();
  std::vector<Jet> radii;
  std::vector<blackthorn::Real3> positions;
  for (std::size_t n = 0; n < directions.size(); ++n) {
    radii.push_back(harmonics.evaluate(surface.shape, n));
    positions.push_back((surface.centre + radii[n].value * Vec<double>{directions[n].normal}).parts);
  }
  const Interpolation::Samples samples = context.service<Interpolation::Interpolator>().sample(
      context, variables, positions, Interpolation::Want::values_and_gradients);

  std::vector<SurfacePoint> points;
  for (std::size_t n = 0; n < directions.size(); ++n) {
    points.push_back(surface_point({positions[n]}, directions[n], radii[n], geometry_at(samples, n)));
    if (!is_positive_definite(points[n].metric) || !std::isfinite(points[n].expansion)) return {};
  }
  return points;
}

}  // namespace HorizonFinder
