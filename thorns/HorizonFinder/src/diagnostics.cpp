#include "diagnostics.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <limits>

#include "spin.hpp"

namespace HorizonFinder {
namespace {

using namespace Tensors;

constexpr std::array column_names{"cctk_iteration",
                                  "cctk_time",
                                  "centroid_x",
                                  "centroid_y",
                                  "centroid_z",
                                  "min radius",
                                  "max radius",
                                  "mean radius",
                                  "quadrupole_xx",
                                  "quadrupole_xy",
                                  "quadrupole_xz",
                                  "quadrupole_yy",
                                  "quadrupole_yz",
                                  "quadrupole_zz",
                                  "min x",
                                  "max x",
                                  "min y",
                                  "max y",
                                  "min z",
                                  "max z",
                                  "xy-plane circumference",
                                  "xz-plane circumference",
                                  "yz-plane circumference",
                                  "ratio of xz/xy-plane circumferences",
                                  "ratio of yz/xy-plane circumferences",
                                  "area",
                                  "m_irreducible",
                                  "areal radius",
                                  "expansion Theta_(l)"};

constexpr std::array spin_column_names{"cctk_iteration",       "cctk_time", "J_x",          "J_y", "J_z", "|J|",
                                       "Christodoulou mass M", "|J| / M^2", "m_irreducible"};

std::string header_of(int horizon_number, std::span<const char* const> columns) {
  std::string header = fmt::format("# apparent horizon {}\n#\n", horizon_number);
  for (std::size_t n = 0; n < columns.size(); ++n) header += fmt::format("# column {:2} = {}\n", n + 1, columns[n]);
  return header;
}

void measure_extent(const std::vector<SurfacePoint>& points, const Vec<double>& origin, Diagnostics& result) {
  for (const SurfacePoint& point : points) {
    const double radius = length(point.position - origin);
    result.min_radius = std::min(result.min_radius, radius);
    result.max_radius = std::max(result.max_radius, radius);
    result.lowest = vec([&](int i) { return std::min(result.lowest(i), point.position(i)); });
    result.highest = vec([&](int i) { return std::max(result.highest(i), point.position(i)); });
  }
}

}  // namespace

Diagnostics Diagnostics::image(const Symmetry& symmetry) const {
  const auto mapped = [&](const Vec<double>& v) { return Vec<double>{symmetry(v.parts)}; };
  Diagnostics result = *this;
  result.centroid = mapped(centroid);
  result.quadrupole = sym([&](int i, int j) {
    return symmetry.sign[i] * symmetry.sign[j] * quadrupole(symmetry.source_axis(i), symmetry.source_axis(j));
  });
  result.lowest = vec([&](int i) { return std::min(mapped(lowest)(i), mapped(highest)(i)); });
  result.highest = vec([&](int i) { return std::max(mapped(lowest)(i), mapped(highest)(i)); });
  if (symmetry.swaps) std::swap(result.circumferences[1], result.circumferences[2]);
  result.spin = static_cast<double>(symmetry.handedness()) * mapped(spin);
  return result;
}

std::vector<Interpolation::Direction> great_circles(int points_each) {
  const double step = 2 * std::numbers::pi / points_each;
  std::vector<Interpolation::Direction> directions;
  for (const auto& [first, second] : {std::pair{0, 1}, {0, 2}, {1, 2}})
    for (int n = 0; n < points_each; ++n) {
      blackthorn::Real3 normal{};
      normal[first] = std::cos((n + 0.5) * step);
      normal[second] = std::sin((n + 0.5) * step);
      directions.push_back({std::acos(normal[2]), std::atan2(normal[1], normal[0]), normal, step});
    }
  return directions;
}

std::optional<Diagnostics> measure(const Slice& slice, const Surface& surface, const Harmonics& sphere,
                                   const Harmonics& circles, const std::optional<Vec<double>>& radii_from) {
  const auto points = slice.examine(surface, sphere), rims = slice.examine(surface, circles);
  if (!points || !rims) return {};
  const auto integral = [&](const auto& f) {
    double total = 0;
    for (std::size_t n = 0; n < points->size(); ++n)
      total += sphere.directions()[n].weight * (*points)[n].area * f((*points)[n]);
    return total;
  };

  Diagnostics result{};
  result.area = integral([](const SurfacePoint&) { return 1; });
  const auto mean = [&](const auto& f) { return integral(f) / result.area; };
  result.mean_expansion = mean([](const SurfacePoint& p) { return p.expansion; });
  result.rms_expansion = std::sqrt(mean([](const SurfacePoint& p) { return square(p.expansion); }));
  result.centroid = vec([&](int i) { return mean([&](const SurfacePoint& p) { return p.position(i); }); });
  const auto offset = [&](const SurfacePoint& p) { return p.position - result.centroid; };
  const Vec<double> origin = radii_from.value_or(result.centroid);
  result.mean_radius = mean([&](const SurfacePoint& p) { return length(p.position - origin); });
  result.quadrupole =
      sym([&](int i, int j) { return mean([&](const SurfacePoint& p) { return offset(p)(i) * offset(p)(j); }); });

  result.min_radius = std::numeric_limits<double>::infinity();
  result.lowest = result.highest = result.centroid;
  measure_extent(*points, origin, result);
  measure_extent(*rims, origin, result);

  for (std::size_t n = 0; n < rims->size(); ++n) {
    const std::size_t circle = 3 * n / rims->size();
    const SurfacePoint& point = (*rims)[n];
    const Vec<double>& along = point.basis[circle == 0 ? 1 : 0];
    result.circumferences[circle] += circles.directions()[n].weight * std::sqrt(dot(along, dot(point.metric, along)));
  }
  result.spin = angular_momentum(*points, sphere);
  return result;
}

std::string diagnostics_header(int horizon_number) { return header_of(horizon_number, column_names); }

std::string diagnostics_row(std::int64_t iteration, double time, const Diagnostics& horizon) {
  std::string row = std::to_string(iteration);
  const auto add = [&](std::initializer_list<double> numbers) {
    for (const double number : numbers) row += fmt::format(" {:.17g}", number);
  };
  const auto [xy, xz, yz] = horizon.circumferences;
  add({time, horizon.centroid(0), horizon.centroid(1), horizon.centroid(2)});
  add({horizon.min_radius, horizon.max_radius, horizon.mean_radius});
  for (const double component : horizon.quadrupole.parts) add({component});
  for (int axis = 0; axis < 3; ++axis) add({horizon.lowest(axis), horizon.highest(axis)});
  add({xy, xz, yz, xz / xy, yz / xy});
  add({horizon.area, horizon.irreducible_mass(), horizon.areal_radius(), horizon.mean_expansion});
  return row + '\n';
}

std::string spin_header(int horizon_number) { return header_of(horizon_number, spin_column_names); }

std::string spin_row(std::int64_t iteration, double time, const Diagnostics& horizon) {
  const Vec<double>& J = horizon.spin;
  const std::array numbers{
      time, J(0), J(1), J(2), length(J), horizon.mass(), horizon.dimensionless_spin(), horizon.irreducible_mass()};
  return fmt::format("{} {:.17g}\n", iteration, fmt::join(numbers, " "));
}

}  // namespace HorizonFinder
