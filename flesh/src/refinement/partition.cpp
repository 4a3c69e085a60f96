#include "refinement/partition.hpp"

#include <cmath>

namespace blackthorn {

namespace {

constexpr int batch_points = 8, fewest_points = 512;

Int points_below(const Boxes& boxes, int axis, int index) {
  Int points = 0;
  for (const Box& box : boxes) points += box.with(axis, box.begin[axis], std::min(index, box.end[axis])).size();
  return points;
}

// In points, for all the ghosts on one side.
double cost_of_plane(const Boxes& boxes, int axis, int index, int ghost_width) {
  double area = 0;
  for (const Box& box : boxes)
    if (box.begin[axis] < index && index < box.end[axis]) area += static_cast<double>(box.with(axis, 0, 1).size());
  // A ghost costs about half a point; across x it is strided, and the rows get shorter.
  constexpr Real3 ghost_cost{1.5, 0.51, 0.5};
  return ghost_cost[axis] * ghost_width * area;
}

}  // namespace

Partition::Partition(const Grid& grid, const Boxes& boxes, int ranks)
    : ghost_width_(grid.ghost_width),
      root_(boxes, 0, static_cast<int>(std::clamp<Int>(points_in(boxes) / fewest_points, 1, ranks))) {}

Partition::Partition(const Grid& grid, const Decomposition& lattice)
    : ghost_width_(grid.ghost_width), lattice_(lattice), root_({grid.interior()}, 0, lattice.ranks()) {}

std::optional<Partition::Cut> Partition::even_cut(const Branch& branch) const {
  const Int points = points_in(branch.boxes);
  const int ranks = branch.ranks, ranks_below = ranks / 2;
  const double wanted = std::floor(static_cast<double>(points) * ranks_below / ranks);
  std::optional<Cut> best;
  double least_cost = HUGE_VAL;  // of the busiest rank
  for (int axis = 0; axis < 3; ++axis) {
    const int first = branch.bounds.begin[axis], step = axis == 0 ? batch_points : 1;
    const auto below = [&](int steps) {
      return static_cast<double>(points_below(branch.boxes, axis, first + steps * step));
    };
    int too_few = 0, enough = (branch.bounds.extent(axis) + step - 1) / step;
    while (enough - too_few > 1) {
      const int middle = (too_few + enough) / 2;
      (below(middle) < wanted ? too_few : enough) = middle;
    }
    for (const int steps : {too_few, enough}) {
      const double lower = below(steps), upper = static_cast<double>(points) - lower;
      const double cost = std::max(lower / ranks_below, upper / (ranks - ranks_below)) +
                          2 * cost_of_plane(branch.boxes, axis, first + steps * step, ghost_width_) / ranks;
      if (lower == 0 || upper == 0 || cost >= least_cost) continue;
      least_cost = cost;
      best = {axis, first + steps * step, ranks_below};
    }
  }
  return best;
}

// Ranks count along x fastest, so a run of them is whole planes, whole rows of one plane, or a part of one row.
Partition::Cut Partition::lattice_cut(const Branch& branch, const Decomposition& lattice) {
  const Index3 strides{1, lattice.parts(0), lattice.parts(0) * lattice.parts(1)};
  const int axis = branch.ranks > strides[2] ? 2 : branch.ranks > strides[1] ? 1 : 0;
  const int parts_below = branch.ranks / strides[axis] / 2;
  return {axis, lattice.cuts[axis][lattice.part_of(branch.first_rank)[axis] + parts_below],
          parts_below * strides[axis]};
}

std::vector<Partition::Branch>& Partition::halves_of(Branch& branch) const {
  if (std::exchange(branch.is_worked_out, true) || branch.ranks == 1 || branch.boxes.empty()) return branch.halves;
  if (const std::optional<Cut> cut = lattice_ ? lattice_cut(branch, *lattice_) : even_cut(branch)) {
    const auto [axis, index, ranks_below] = *cut;
    const Box& bounds = branch.bounds;
    branch.halves.emplace_back(within(branch.boxes, bounds.with(axis, bounds.begin[axis], index)), branch.first_rank,
                               ranks_below);
    branch.halves.emplace_back(within(branch.boxes, bounds.with(axis, index, bounds.end[axis])),
                               branch.first_rank + ranks_below, branch.ranks - ranks_below);
  }
  return branch.halves;
}

Boxes Partition::boxes_of(int rank) const {
  Branch* branch = &root_;
  while (!halves_of(*branch).empty()) branch = &branch->halves[rank < branch->halves[1].first_rank ? 0 : 1];
  return rank == branch->first_rank ? united(branch->boxes) : Boxes{};
}

void Partition::add_ranks_near(Branch& branch, const Box& points, std::vector<int>& ranks) const {
  if (intersection(branch.bounds, points).empty()) return;
  if (halves_of(branch).empty()) ranks.push_back(branch.first_rank);
  for (Branch& half : branch.halves) add_ranks_near(half, points, ranks);
}

std::vector<int> Partition::ranks_near(const Box& points) const {
  std::vector<int> ranks;
  add_ranks_near(root_, points, ranks);
  return ranks;
}

}  // namespace blackthorn
