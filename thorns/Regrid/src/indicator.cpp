// Refines wherever a grid function passes a threshold.
#include <fmt/format.h>

#include <blackthorn/levels.hpp>
#include <cmath>

#include "centre.hpp"

namespace Regrid {

struct Indicator {
  std::vector<Variable> variable;
};

namespace {

// The runs along x of the points of a box that pass a threshold.
void for_each_run(const double* values, const Layout& layout, const Box& box, double threshold, const auto& visit) {
  for (int k = box.begin[2]; k < box.end[2]; ++k)
    for (int j = box.begin[1]; j < box.end[1]; ++j) {
      const double* row = values + layout.offset({0, j, k});
      for (int i = box.begin[0]; i < box.end[0]; ++i) {
        const int first = i;
        while (i < box.end[0] && std::abs(row[i]) > threshold) ++i;
        if (i > first) visit(Box{{first, j, k}, {i, j + 1, k + 1}});
      }
    }
}

// Without a box step, a point brings its whole pair of indices along, unless that is lopsided on a symmetric axis.
Box in_whole_pairs(const Grid& grid, Box run) {
  for (int axis = 0; axis < 3; ++axis) {
    const blackthorn::Axis& line = grid.axes[axis];
    const bool is_symmetric = line.anchor == 0 && (grid.is_periodic(axis) || 2 * line.anchor_index == line.points - 1);
    if (!is_symmetric || std::fmod(line.anchor_index, 1) != 0)
      run = run.with(axis, run.begin[axis] / 2 * 2, (run.end[axis] + 1) / 2 * 2);
  }
  return run;
}

// A threshold is tried on the next coarser level. If no centre and no threshold asks for that one, it takes the same.
double threshold_for(const Parameters& params, int level) {
  const auto& thresholds = params.indicator_threshold;
  if (thresholds[level] >= 0 || level + 1 >= params.max_refinement_levels) return thresholds[level];
  const auto has_level = [&](const Centre& centre) { return centre.is_active && centre.levels > level; };
  return std::ranges::any_of(centres_in_use(params), has_level) ? -1 : threshold_for(params, level + 1);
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
  if (thresholds[0] >= 0)
    in.context.reject(
        "Regrid::indicator_threshold[0]",
        "level 0 is always there, so Regrid::indicator_threshold[0] can have no effect: the finer levels count from 1");
  for (int level = in.params.max_refinement_levels; level < std::ssize(thresholds); ++level)
    if (thresholds[level] >= 0)
      in.context.reject(fmt::format("Regrid::indicator_threshold[{}]", level),
                        fmt::format("there can be no level {}, as driver::max_refinement_levels is {}", level,
                                    in.params.max_refinement_levels));
}

void request_indicated(const RequestIndicated& in) {
  Levels& levels = in.context.levels();
  for (int level = 0; level < std::min(levels.count(), levels.max_count() - 1); ++level) {
    const double threshold = threshold_for(in.params, level + 1);
    if (threshold < 0) continue;
    const FieldData field = levels.read(in.context.service<Indicator>().variable[0], level, Ghosts::none);
    std::vector<Box> points;
    for (const Box& box : levels.boxes(level))
      for (const Component& part : levels.own_components(level))
        for_each_run(field.data, part.layout, intersection(part.interior, box), threshold, [&](const Box& run) {
          const Box marked = in.params.box_step == 0 ? intersection(in_whole_pairs(levels.grid(level), run), box) : run;
          points.push_back(marked.grown(in.params.indicator_margin));
        });
    levels.refine_over(level + 1, points);
  }
}

}  // namespace Regrid
