#include <blackthorn/levels.hpp>

#include "sources.hpp"

namespace ProbeEdges {

namespace {

using blackthorn::Centring;
constexpr Centring corner{{true, true, true}};

// The variables in the order of interface.ccl.
constexpr int first_symmetric = 1, first_general = 7, first_edge = 16, first_face = 19, corner_number = 22;
using Values = std::array<double, corner_number + 1>;

void for_each_variable(const auto& in, const auto& visit) {
  visit(in.scalar, 0, Centring{});
  for (int n = 0; n < 6; ++n) visit(in.symmetric[n], first_symmetric + n, Centring{});
  for (int n = 0; n < 9; ++n) visit(in.general[n], first_general + n, Centring{});
  for (int n = 0; n < 3; ++n) visit(in.edges[n], first_edge + n, Centring::edges(n));
  for (int n = 0; n < 3; ++n) visit(in.faces[n], first_face + n, Centring::faces(n));
  visit(in.corners, corner_number, corner);
}

Values initial_values(const Parameters& params, const blackthorn::ScalarPoint& p) {
  Values values{};
  const int low_degree = std::min(params.degree, 1);
  for (int number = 0; number < params.sources; ++number) {
    const Source source = source_number(params, number);
    const double profile = source.profile(p, {}, params.degree), in_corner = source.profile(p, corner, low_degree);
    values[0] += profile;
    for (int i = 0, pair = 0; i < 3; ++i) {
      for (int j = i; j < 3; ++j) values[first_symmetric + pair++] += profile * source.u[i] * source.u[j];
      for (int j = 0; j < 3; ++j) values[first_general + 3 * i + j] += profile * source.u[i] * source.v[j];
      values[first_edge + i] += source.profile(p, Centring::edges(i), low_degree) * source.u[i];
      values[first_face + i] += source.profile(p, Centring::faces(i), params.degree) * source.cross(i);
      values[corner_number] += in_corner * source.cross(i) * source.position[i];
    }
  }
  return values;
}

// The highest difference that the ghosts allow, along the axes and the diagonals of a cell. It is 0 for polynomials of
// a lower degree.
class Dissipation {
 public:
  explicit Dissipation(const blackthorn::Patch& patch) {
    const int reach = patch.grid->ghost_width;
    const auto [x, y, z] = patch.layout.stride;
    double weight = (reach % 2 == 0 ? -0.05 : 0.05) / std::pow(4, reach);
    for (int n = 0; n <= 2 * reach; weight *= -(2.0 * reach - n) / (n + 1), ++n)
      for (const std::ptrdiff_t step : {x, y, z, x + y + z, x + y - z, x - y + z, x - y - z})
        terms_.emplace_back((n - reach) * step, weight);
  }

  Batch operator()(const blackthorn::Field& field, const blackthorn::Point& p) const {
    Batch sum = 0.0;
    for (const auto& [distance, weight] : terms_)
      sum += weight * Batch::load_unaligned(field.data() + p.offset + distance);
    return sum;
  }

 private:
  std::vector<std::pair<std::ptrdiff_t, double>> terms_;
};

// The first staggered value of the interior mirrors one of the outer boundary, so a symmetric scheme leaves it out.
Box away_from_boundary(const blackthorn::Patch& patch, const Centring& centring) {
  Box box = patch.interior;
  for (int axis = 0; axis < 3; ++axis)
    if (centring.is_staggered[axis] && patch.all.begin[axis] < box.begin[axis]) ++box.begin[axis];
  return box;
}

}  // namespace

void ask_for_boxes(const AskForBoxes& in) {
  for (int n = 0; n < in.params.boxes; ++n) {
    const Source source = source_number(in.params, n);
    Real3 lower{}, upper{};
    for (int axis = 0; axis < 3; ++axis) {
      const double centre = source.position[axis] + source.u[axis] * in.context.time();
      lower[axis] = centre - in.params.box_radius[n];
      upper[axis] = centre + in.params.box_radius[n];
    }
    in.context.levels().refine(in.params.box_level[n], lower, upper);
  }
}

void start_tensors(const StartTensors& in) {
  in.patch.for_each_point([&](auto p) {
    const Values values = initial_values(in.params, p);
    for_each_variable(in, [&](const auto& field, int n, const Centring&) { field.store(p, values[n]); });
  });
}

void grow_tensors(const GrowTensors& in) {
  const double growth = 1 / (1 + in.context.time());
  const Dissipation dissipation(in.patch);
  for_each_variable(in, [&](const auto& field, int, const Centring& centring) {
    in.patch.for_all([&](auto p) { in.advance(field, p, growth * field(p)); });
    in.patch.for_box(away_from_boundary(in.patch, centring),
                     [&](auto p) { in.add_rate(field, p, dissipation(field, p)); });
  });
}

void compare_tensors(const CompareTensors& in) {
  in.patch.for_each_point(in.patch.interior, [&](auto p) {
    const Values values = initial_values(in.params, p);
    double largest = 0;
    for_each_variable(in, [&](const auto& field, int n, const Centring&) {
      largest = std::max(largest, std::abs(field(p) - (1 + in.context.time()) * values[n]));
    });
    in.error.store(p, largest);
  });
}

}  // namespace ProbeEdges
