#include "refinement/partition.hpp"

namespace blackthorn {

namespace {

constexpr int batch_points = 8, fewest_points = 512;

struct Cut {
  Boxes below, above;
  double cost;  // of the busiest rank, in points
};

Cut cut_at(const Grid& grid, const Boxes& boxes, int axis, int index, int ranks) {
  const Box bounds = bounds_of(boxes);
  Cut cut{within(boxes, bounds.with(axis, bounds.begin[axis], index)),
          within(boxes, bounds.with(axis, index, bounds.end[axis])), 0};
  double area = 0;
  for (const Box& box : boxes)
    if (box.begin[axis] < index && index < box.end[axis]) area += static_cast<double>(box.with(axis, 0, 1).size());
  // A ghost costs about half a point; across x it is strided, and the rows get shorter.
  constexpr Real3 ghost_cost{1.5, 0.51, 0.5};
  const int ranks_below = ranks / 2;
  cut.cost = std::max(static_cast<double>(points_in(cut.below)) / ranks_below,
                      static_cast<double>(points_in(cut.above)) / (ranks - ranks_below)) +
             ghost_cost[axis] * grid.ghost_width * 2 * area / ranks;
  return cut;
}

std::optional<Cut> best_cut(const Grid& grid, const Boxes& boxes, int ranks) {
  const Box bounds = bounds_of(boxes);
  const Int wanted = points_in(boxes) * (ranks / 2) / ranks;
  std::optional<Cut> best;
  for (int axis = 0; axis < 3; ++axis) {
    const int first = bounds.begin[axis], step = axis == 0 ? batch_points : 1;
    int too_few = 0, enough = (bounds.extent(axis) + step - 1) / step;
    while (enough - too_few > 1) {
      const int middle = (too_few + enough) / 2;
      (points_in(within(boxes, bounds.with(axis, first, first + middle * step))) < wanted ? too_few : enough) = middle;
    }
    for (const int steps : {too_few, enough}) {
      Cut cut = cut_at(grid, boxes, axis, first + steps * step, ranks);
      if (!cut.below.empty() && !cut.above.empty() && (!best || cut.cost < best->cost)) best = std::move(cut);
    }
  }
  return best;
}

void share_out(const Grid& grid, const Boxes& boxes, int first_rank, int ranks, std::vector<Component>& components) {
  if (const auto cut = ranks > 1 ? best_cut(grid, boxes, ranks) : std::nullopt) {
    share_out(grid, cut->below, first_rank, ranks / 2, components);
    share_out(grid, cut->above, first_rank + ranks / 2, ranks - ranks / 2, components);
    return;
  }
  for (const Box& box : united(boxes))
    components.push_back({first_rank, box, grid.with_boundary(box), box.grown(grid.ghost_width), {}});
}

}  // namespace

std::vector<Component> partition(const Grid& grid, const Boxes& boxes, int ranks) {
  std::vector<Component> components;
  share_out(grid, boxes, 0, static_cast<int>(std::clamp<Int>(points_in(boxes) / fewest_points, 1, ranks)), components);
  return components;
}

}  // namespace blackthorn
