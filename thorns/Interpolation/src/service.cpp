// Each point is interpolated on the finest level that holds its stencil, by the one rank that has the stencil's centre,
// and then shared.
#include <fmt/format.h>

#include <bit>
#include <blackthorn/levels.hpp>
#include <limits>
#include <map>
#include <numeric>

#include "Interpolation.hpp"
#include "Interpolation/bindings.hpp"
#include "folding.hpp"
#include "sphere.hpp"
#include "stencil.hpp"

namespace Interpolation {
namespace {

using namespace blackthorn;

// What decides where a grid function has values.
struct Kind {
  Centring centring;
  bool has_boundary;
  friend auto operator<=>(const Kind&, const Kind&) = default;
};

std::optional<Stencil> stencil_at(const Grid& grid, const Kind& kind, const FoldedPoint& point, int order) {
  const Box valid = kind.has_boundary ? grid.all() : grid.interior();
  Stencil stencil{};
  for (int axis = 0; axis < 3; ++axis) {
    const auto index = locate(grid, valid, axis, point.position[axis], kind.centring.is_staggered[axis]);
    if (!index) return {};
    stencil[axis] = place_stencil(grid, valid, axis, *index, order, point.lean[axis]);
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
};

// The points whose cells touch a stencil's values.
Box points_of(const Stencil& stencil, const Grid& grid, const Centring& centring) {
  Box box;
  for (int axis = 0; axis < 3; ++axis) {
    const int first = stencil[axis].first;
    const bool has_cell_below = first > 0 || grid.axes[axis].lower != Face::outer;
    box =
        box.with(axis, centring.is_staggered[axis] && has_cell_below ? first - 1 : first, first + stencil[axis].width);
  }
  return box;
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
    const std::array<double, 4> result = Interpolation::apply(stencil, source.data, layout);
    const std::span<double> entry = samples.entry(point, source.number);
    for (std::size_t n = 0; n < entry.size(); ++n) entry[n] = result[n];
  }
}

// The grid functions of one kind, and the points that they still lack.
struct Task {
  std::vector<std::size_t> points;
  std::vector<Source> sources{};
};

// Whether a grid function has an outer boundary is known only once it is read, so each centring has both kinds.
std::map<Kind, Task> tasks_of(const Driver& driver, const FoldedRequest& request) {
  Task everything{std::vector<std::size_t>(request.points().size())};
  std::iota(everything.points.begin(), everything.points.end(), 0);
  std::map<Kind, Task> tasks;
  for (const Variable variable : request.variables())
    for (const bool has_boundary : {false, true})
      tasks.try_emplace({driver.describe(variable).centring, has_boundary}, everything);
  return tasks;
}

Samples sample_folded(Context& context, const FoldedRequest& request, Want want, int order) {
  Driver& driver = context.driver();
  Levels& levels = context.levels();
  const std::vector<FoldedPoint>& points = request.points();
  const std::vector<Variable>& variables = request.variables();
  std::vector<int> finest(points.size());
  std::ranges::transform(points, finest.begin(),
                         [&](const FoldedPoint& point) { return levels.finest_at(point.position); });
  std::map<Kind, Task> tasks = tasks_of(driver, request);
  std::vector<bool> has_boundary(variables.size());
  const auto task_of = [&](std::size_t n) -> Task& {
    return tasks.at({driver.describe(variables[n]).centring, has_boundary[n]});
  };

  Samples samples(points.size(), variables.size(), want);
  for (int level = levels.count() - 1; level >= 0; --level) {
    const Grid& grid = levels.grid(level);
    const auto stencil_for = [&](const Kind& kind, std::size_t point) -> std::optional<Stencil> {
      if (finest[point] < level) return {};
      const auto stencil = stencil_at(grid, kind, points[point], order);
      return stencil && (level == 0 || levels.holds(level, points_of(*stencil, grid, kind.centring))) ? stencil
                                                                                                      : std::nullopt;
    };
    // Triggered routines only run where a stencil needs them.
    std::vector<Box> needed;
    for (const auto& [kind, task] : tasks)
      for (const std::size_t point : task.points)
        if (const auto stencil = stencil_for(kind, point)) needed.push_back(points_of(*stencil, grid, kind.centring));
    if (needed.empty()) continue;

    const std::vector<FieldData> fields = levels.read_near(variables, level, needed);
    for (auto& [kind, task] : tasks) task.sources.clear();
    for (std::size_t n = 0; n < fields.size(); ++n) {
      has_boundary[n] = fields[n].has_boundary;
      task_of(n).sources.push_back({n, fields[n].data});
    }

    for (auto& entry : tasks)
      std::erase_if(entry.second.points, [&](std::size_t point) {
        const auto& [kind, task] = entry;
        if (task.sources.empty()) return true;
        const auto stencil = stencil_for(kind, point);
        if (!stencil) return false;
        if (const Component* owner = owner_of(*stencil, levels, level))
          sample_point(*stencil, grid, owner->layout, task.sources, point, samples);
        return true;
      });
  }
  share(driver, samples.numbers());
  for (std::size_t n = 0; n < variables.size(); ++n)
    for (const std::size_t outside : task_of(n).points)
      std::ranges::fill(samples.entry(outside, n), std::numeric_limits<double>::quiet_NaN());
  return samples;
}

class LagrangeInterpolator final : public Interpolator {
 public:
  explicit LagrangeInterpolator(int order) : order_(order) {}

  Samples sample(Context& context, std::span<const Variable> grid_functions, std::span<const Real3> points,
                 Want want) const override {
    for (const Variable variable : grid_functions)
      if (const VariableInfo& info = context.driver().describe(variable); info.kind != VariableKind::grid_function)
        throw std::invalid_argument(info.full_name() + " cannot be interpolated: it is not a grid function");
    const FoldedRequest request(context, grid_functions, points);
    return request.unfold(sample_folded(context, request, want, order_), want);
  }

  bool covers(const Grid& grid, const Real3& point) const override {
    const Real3 image = folded(grid, point);
    return std::ranges::all_of(std::array{0, 1, 2},
                               [&](int axis) { return locate(grid, grid.interior(), axis, image[axis]).has_value(); });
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
