// Each point is interpolated by the one rank that holds the centre of its stencil, and then shared.
#include <fmt/format.h>

#include <bit>
#include <blackthorn/driver.hpp>
#include <limits>

#include "Interpolation.hpp"
#include "Interpolation/bindings.hpp"
#include "sphere.hpp"
#include "stencil.hpp"

namespace Interpolation {
namespace {

using namespace blackthorn;

std::optional<Stencil> stencil_at(const Grid& grid, const Box& valid, const Real3& point, int order) {
  Stencil stencil{};
  for (int axis = 0; axis < 3; ++axis) {
    const std::optional<double> index = locate(grid, valid, axis, point[axis]);
    if (!index) return {};
    stencil[axis] = place_stencil(grid, valid, axis, *index, order);
    stencil[axis].is_mirrored = grid.is_reflected(axis) && point[axis] < 0;
    stencil[axis].weigh(*index, grid.axes[axis].spacing);
  }
  return stencil;
}

// Each number is zero on all ranks but one, so adding the bits as integers copies it exactly.
void share(Driver& driver, std::span<double> numbers) {
  if (driver.decomposition().ranks() == 1) return;
  std::vector<Int> bits(numbers.size());
  std::ranges::transform(numbers, bits.begin(), [](double number) { return std::bit_cast<Int>(number); });
  driver.sum_over_ranks(bits);
  std::ranges::transform(bits, numbers.begin(), [](Int word) { return std::bit_cast<double>(word); });
}

// A grid function's data, and its place in the request.
struct Source {
  std::size_t number;
  const double* data;
  Index3 parity;
};

// Fills in this rank's share of the samples, for grid functions that have values in the same box.
void sample_own_points(const Grid& grid, const Decomposition& decomposition, const Box& valid, int order,
                       std::span<const Source> sources, std::span<const Real3> points, Samples& samples) {
  if (sources.empty()) return;
  for (std::size_t point = 0; point < points.size(); ++point) {
    const std::optional<Stencil> stencil = stencil_at(grid, valid, points[point], order);
    if (!stencil) {
      if (decomposition.rank != 0) continue;
      for (const Source& source : sources)
        std::ranges::fill(samples.entry(point, source.number), std::numeric_limits<double>::quiet_NaN());
      continue;
    }
    const auto& [x, y, z] = *stencil;
    if (decomposition.owner({x.centre(), y.centre(), z.centre()}) != decomposition.rank) continue;
    for (const Source& source : sources) {
      int sign = 1;
      for (int axis = 0; axis < 3; ++axis)
        if ((*stencil)[axis].is_mirrored) sign *= source.parity[axis];
      const std::array<double, 4> result = Interpolation::apply(*stencil, source.data, decomposition.layout);
      const std::span<double> entry = samples.entry(point, source.number);
      for (std::size_t n = 0; n < entry.size(); ++n) entry[n] = sign * result[n];
    }
  }
}

class LagrangeInterpolator final : public Interpolator {
 public:
  explicit LagrangeInterpolator(int order) : order_(order) {}

  Samples sample(Context& context, std::span<const Variable> grid_functions, std::span<const Real3> points,
                 Want want) const override {
    Driver& driver = context.driver();
    std::vector<Source> with_boundary, without_boundary;
    for (std::size_t n = 0; n < grid_functions.size(); ++n) {
      const VariableInfo& info = driver.describe(grid_functions[n]);
      if (info.kind != VariableKind::grid_function)
        throw std::invalid_argument(info.full_name() + " cannot be interpolated: it is not a grid function");
      const FieldData field = driver.read(grid_functions[n], Region::everywhere);
      (field.has_boundary ? with_boundary : without_boundary).push_back({n, field.data, info.parity});
    }
    const Grid& grid = context.grid();
    Samples samples(points.size(), grid_functions.size(), want);
    sample_own_points(grid, driver.decomposition(), grid.all(), order_, with_boundary, points, samples);
    sample_own_points(grid, driver.decomposition(), grid.interior(), order_, without_boundary, points, samples);
    share(driver, samples.numbers());
    return samples;
  }

  bool covers(const Grid& grid, const Real3& point) const override {
    return std::ranges::all_of(std::array{0, 1, 2},
                               [&](int axis) { return locate(grid, grid.interior(), axis, point[axis]).has_value(); });
  }

  std::vector<Direction> sphere_rule(int rings) const override { return gauss_sphere_rule(rings); }

 private:
  int order_;
};

}  // namespace

void offer_service(const OfferService& in) {
  const int order = in.params.order > 0 ? in.params.order : std::min(4, 2 * in.context.grid().ghost_width);
  in.context.provide<Interpolator>(std::make_shared<LagrangeInterpolator>(order));
}

void check_order(const CheckOrder& in) {
  const int needed = (in.params.order + 1) / 2, ghost_width = in.context.grid().ghost_width;
  if (needed > ghost_width)
    in.context.reject("Interpolation::order", fmt::format("order {} needs driver::ghost_size = {} or more, not {}",
                                                          in.params.order, needed, ghost_width));
}

}  // namespace Interpolation
