// Each point is interpolated on the finest level that holds its stencil, by the one rank that has the stencil's centre,
// and then shared.
#include <fmt/format.h>

#include <bit>
#include <blackthorn/levels.hpp>
#include <limits>
#include <numeric>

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
    stencil[axis].index = *index;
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

Box points_of(const Stencil& stencil) {
  const auto& [x, y, z] = stencil;
  return {{x.first, y.first, z.first}, {x.first + x.width, y.first + y.width, z.first + z.width}};
}

// Null if another rank has the stencil's centre.
const Component* owner_of(const Stencil& stencil, const Levels& levels, int level) {
  const Box all = levels.grid(level).all();
  Index3 centre{};
  for (int axis = 0; axis < 3; ++axis)
    centre[axis] = std::clamp(stencil[axis].centre(), all.begin[axis], all.end[axis] - 1);
  for (const Component& component : levels.own_components(level))
    if (component.all.contains(centre)) return &component;
  return nullptr;
}

void sample_point(Stencil stencil, const Grid& grid, const Layout& layout, std::span<const Source> sources,
                  std::size_t point, Samples& samples) {
  for (int axis = 0; axis < 3; ++axis) stencil[axis].weigh(stencil[axis].index, grid.axes[axis].spacing);
  for (const Source& source : sources) {
    int sign = 1;
    for (int axis = 0; axis < 3; ++axis)
      if (stencil[axis].is_mirrored) sign *= source.parity[axis];
    const std::array<double, 4> result = Interpolation::apply(stencil, source.data, layout);
    const std::span<double> entry = samples.entry(point, source.number);
    for (std::size_t n = 0; n < entry.size(); ++n) entry[n] = sign * result[n];
  }
}

// Grid functions that have values in the same part of the grid, and the points that they still lack.
struct Kind {
  std::vector<std::size_t> points;
  std::vector<Source> sources{};
};

class LagrangeInterpolator final : public Interpolator {
 public:
  explicit LagrangeInterpolator(int order) : order_(order) {}

  Samples sample(Context& context, std::span<const Variable> grid_functions, std::span<const Real3> points,
                 Want want) const override {
    Driver& driver = context.driver();
    Levels& levels = context.levels();
    for (const Variable variable : grid_functions)
      if (const VariableInfo& info = driver.describe(variable); info.kind != VariableKind::grid_function)
        throw std::invalid_argument(info.full_name() + " cannot be interpolated: it is not a grid function");
    std::vector<int> finest(points.size());
    std::ranges::transform(points, finest.begin(), [&](const Real3& point) { return levels.finest_at(point); });
    Kind everything{std::vector<std::size_t>(points.size())};
    std::iota(everything.points.begin(), everything.points.end(), 0);
    std::array kinds{everything, everything};  // without and with an outer boundary

    Samples samples(points.size(), grid_functions.size(), want);
    for (int level = levels.count() - 1; level >= 0; --level) {
      const Grid& grid = levels.grid(level);
      const auto stencil_for = [&](const Kind& kind, std::size_t point) -> std::optional<Stencil> {
        if (finest[point] < level) return {};
        const auto stencil = stencil_at(grid, &kind == &kinds[1] ? grid.all() : grid.interior(), points[point], order_);
        return stencil && (level == 0 || levels.holds(level, points_of(*stencil))) ? stencil : std::nullopt;
      };
      // Triggered routines only run where a stencil needs them.
      std::vector<Box> needed;
      for (const Kind& kind : kinds)
        for (const std::size_t point : kind.points)
          if (const auto stencil = stencil_for(kind, point)) needed.push_back(points_of(*stencil));
      if (needed.empty()) continue;

      const std::vector<FieldData> fields = levels.read_near(grid_functions, level, needed);
      for (Kind& kind : kinds) kind.sources.clear();
      for (std::size_t n = 0; n < fields.size(); ++n)
        kinds[fields[n].has_boundary ? 1 : 0].sources.push_back(
            {n, fields[n].data, driver.describe(grid_functions[n]).parity});

      for (Kind& kind : kinds)
        std::erase_if(kind.points, [&](std::size_t point) {
          if (kind.sources.empty()) return true;
          const auto stencil = stencil_for(kind, point);
          if (!stencil) return false;
          if (const Component* owner = owner_of(*stencil, levels, level))
            sample_point(*stencil, grid, owner->layout, kind.sources, point, samples);
          return true;
        });
    }
    share(driver, samples.numbers());
    for (std::size_t n = 0; n < grid_functions.size(); ++n) {
      const Kind& kind = kinds[std::ranges::count(kinds[1].sources, n, &Source::number) > 0 ? 1 : 0];
      for (const std::size_t outside : kind.points)
        std::ranges::fill(samples.entry(outside, n), std::numeric_limits<double>::quiet_NaN());
    }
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
