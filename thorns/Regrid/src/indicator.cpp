// Refines wherever a grid function passes a threshold.
#include <fmt/format.h>

#include <blackthorn/levels.hpp>
#include <cmath>

#include "Regrid/bindings.hpp"

namespace Regrid {

struct Indicator {
  std::vector<Variable> variable;
};

namespace {

// Tiles count from index 0, so they do not depend on the ranks. Each box of a level has a table of those that it meets.
class Tiles {
 public:
  static constexpr int side = 2;

  explicit Tiles(const Box& points) {
    for (int axis = 0; axis < 3; ++axis)
      tiles_ = tiles_.with(axis, points.begin[axis] / side, (points.end[axis] - 1) / side + 1);
    flags_.resize((tiles_.size() + per_word - 1) / per_word);
  }

  void mark(const Index3& point) {
    const std::int64_t n = number({point[0] / side, point[1] / side, point[2] / side});
    flags_[n / per_word] |= Int{1} << (n % per_word * bits);
  }
  void gather(Driver& driver) { driver.sum_over_ranks(flags_); }

  // Calls visit(points) for each run of marked tiles along x.
  void for_each_run(const auto& visit) const {
    for (int k = tiles_.begin[2]; k < tiles_.end[2]; ++k)
      for (int j = tiles_.begin[1]; j < tiles_.end[1]; ++j)
        for (int i = tiles_.begin[0]; i < tiles_.end[0]; ++i) {
          const int first = i;
          while (i < tiles_.end[0] && is_marked({i, j, k})) ++i;
          if (i > first) visit(Box{{side * first, side * j, side * k}, {side * i, side * (j + 1), side * (k + 1)}});
        }
  }

 private:
  // A tile's points belong to at most side³ ranks, so the sum of their flags fits these bits.
  static constexpr int bits = 4, per_word = 15;

  std::int64_t number(const Index3& tile) const {
    const auto along = [&](int axis) { return std::int64_t{tile[axis] - tiles_.begin[axis]}; };
    return along(0) + tiles_.extent(0) * (along(1) + tiles_.extent(1) * along(2));
  }
  bool is_marked(const Index3& tile) const {
    const std::int64_t n = number(tile);
    return (flags_[n / per_word] >> (n % per_word * bits)) % (1 << bits) != 0;
  }

  Box tiles_;
  std::vector<Int> flags_;
};

Tiles marked_tiles(Context& context, int level, const FieldData& field, const Box& box, double threshold) {
  Tiles tiles(box);
  for (const Component& component : context.levels().own_components(level)) {
    const Box own = intersection(component.interior, box);
    for (int k = own.begin[2]; k < own.end[2]; ++k)
      for (int j = own.begin[1]; j < own.end[1]; ++j)
        for (int i = own.begin[0]; i < own.end[0]; ++i)
          if (std::abs(field.data[component.layout.offset({i, j, k})]) > threshold) tiles.mark({i, j, k});
  }
  tiles.gather(context.driver());
  return tiles;
}

}  // namespace

void check_indicator(const CheckIndicator& in) {
  Driver& driver = in.context.driver();
  const auto& found = in.context.state<Indicator>().variable =
      driver.find_variables(in.params.indicator, "Regrid::indicator");
  if (found.size() != 1 || driver.describe(found[0]).kind != VariableKind::grid_function)
    in.context.reject("Regrid::indicator", "Regrid::indicator must name one grid function");

  const auto& thresholds = in.params.indicator_threshold;
  if (std::ranges::max(std::span(thresholds).subspan(1)) < 0)
    in.context.reject("Regrid::indicator", "the indicator refines no level: set Regrid::indicator_threshold[1]");
  for (int level = in.params.max_refinement_levels; level < std::ssize(thresholds); ++level)
    if (thresholds[level] >= 0)
      in.context.reject(fmt::format("Regrid::indicator_threshold[{}]", level),
                        fmt::format("there can be no level {}, as driver::max_refinement_levels is {}", level,
                                    in.params.max_refinement_levels));
}

void request_indicated(const RequestIndicated& in) {
  Levels& levels = in.context.levels();
  for (int level = 0; level < std::min(levels.count(), levels.max_count() - 1); ++level) {
    const double threshold = in.params.indicator_threshold[level + 1];
    if (threshold < 0) continue;
    const FieldData field = levels.read(in.context.service<Indicator>().variable[0], level, Ghosts::none);
    const Grid& grid = levels.grid(level);
    for (const Box& box : levels.boxes(level))
      marked_tiles(in.context, level, field, box, threshold).for_each_run([&](const Box& run) {
        const Box points = intersection(run, box).grown(in.params.indicator_margin);
        levels.refine(level + 1, grid.position(points.begin),
                      grid.position({points.end[0] - 1, points.end[1] - 1, points.end[2] - 1}));
      });
  }
}

}  // namespace Regrid
