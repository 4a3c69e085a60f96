#include "flow.hpp"

#include <numeric>

namespace HorizonFinder {
namespace {

// In flat space a full step would shrink a sphere to a point, and so could jump over a thin trapped region.
constexpr double largest_step = 0.1;

// −ρΘ / (2 + l(l + 1)) for each mode. That inverts the Laplacian in ρΘ, so all the modes converge at about one rate.
std::vector<double> flow_step(const Harmonics& harmonics, const std::vector<SurfacePoint>& points) {
  std::vector<double> speeds;
  speeds.reserve(points.size());
  for (const SurfacePoint& point : points) speeds.push_back(-point.flow_scale * point.expansion);
  std::vector<double> step = harmonics.project(speeds);
  for (int l = 0; l * l < std::ssize(step); ++l)
    for (int mode = l * l; mode < (l + 1) * (l + 1); ++mode) step[mode] /= 2 + l * (l + 1);
  return step;
}

double inner_product(const std::vector<double>& a, const std::vector<double>& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

// A dipole is a displacement to first order. Moving the centre in its place keeps the centre in the middle.
void recentre(Surface& surface) {
  constexpr std::array dipole_mode{3, 1, 2};
  constexpr std::array sign{-1, -1, 1};
  for (int axis = 0; axis < 3; ++axis) {
    double& dipole = surface.shape[dipole_mode[axis]];
    surface.centre.parts[axis] += sign[axis] * std::numbers::sqrt3 * constant_harmonic * dipole;
    dipole = 0;
  }
}

}  // namespace

FlowResult flow(const Slice& slice, const Harmonics& harmonics, Surface surface, const FlowLimits& limits) {
  std::vector<double> previous(surface.shape.size());
  double damping = 1;
  for (int iteration = 1; iteration <= limits.max_iterations; ++iteration) {
    if (!std::ranges::all_of(limits.punctures, [&](const Vec<double>& place) { return surface.encloses(place); }))
      return {surface, iteration, "the surface does not enclose its punctures"};
    const auto points = slice.examine(surface, harmonics);
    if (!points) return {surface, iteration, "the surface left the grid or met a singularity"};
    const double radius = std::ranges::min(*points, {}, &SurfacePoint::radius).radius;
    if (radius < smallest_radius_at(slice.context.levels(), surface.centre))
      return {surface, iteration, "the surface shrank to the size of a grid cell"};

    const std::vector<double> step = flow_step(harmonics, *points);
    const double size = constant_harmonic * std::sqrt(inner_product(step, step)) / radius;
    // A step that undoes most of the last one means an overshoot, or a jump between two stencils of the interpolation.
    const bool reverses = inner_product(step, previous) < -0.5 * inner_product(previous, previous);
    damping = reverses ? damping / 2 : std::min(1.0, 1.1 * damping);
    if (damping * size < limits.tolerance) return {surface, iteration};

    const double fraction = std::min(damping, largest_step / size);
    for (std::size_t mode = 0; mode < step.size(); ++mode) surface.shape[mode] += fraction * step[mode];
    recentre(surface);
    previous = step;
  }
  return {surface, limits.max_iterations, "the flow did not settle within HorizonFinder::max_iterations"};
}

}  // namespace HorizonFinder
