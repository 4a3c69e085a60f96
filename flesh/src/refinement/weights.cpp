// With vertices, a level ends in the middle of its last points' cells. So the sets here are of half cells: the cell of
// point i is the halves 2i and 2i + 1.
#include "refinement/weights.hpp"

#include <cmath>

namespace blackthorn {

namespace {

Box halves_of(Box box) {
  for (int axis = 0; axis < 3; ++axis) box = box.with(axis, 2 * box.begin[axis], 2 * box.end[axis]);
  return box;
}

Boxes covered_halves(const Shape& shape, bool with_boundary) {
  const Geometry& geometry = shape.geometry();
  const Grid& grid = shape.grid();
  Box domain = halves_of(shape.level() == 0 && with_boundary ? grid.all() : grid.interior());
  for (int axis = 0; axis < 3; ++axis) {
    if (!geometry.is_vertex_centred(axis) || grid.is_periodic(axis)) continue;
    if (shape.level() > 0 || grid.is_folded(axis)) ++domain.begin[axis];
    if (shape.level() > 0) --domain.end[axis];
  }
  if (shape.level() == 0) return {domain};

  Boxes inside, outside;
  for (const Box& box : shape.boxes()) inside.push_back(halves_of(box));
  for (const Box& box : shape.lacking(1)) {
    Box& halves = outside.emplace_back(halves_of(box));
    for (int axis = 0; axis < 3; ++axis)
      if (geometry.is_vertex_centred(axis)) halves = halves.with(axis, halves.begin[axis] - 1, halves.end[axis] + 1);
  }
  return BoxIndex(std::move(outside)).outside(within(inside, domain));
}

Box coarser_halves(const Geometry& geometry, Box box) {
  for (int axis = 0; axis < 3; ++axis) {
    const int start = 2 * geometry.grid(0).ghost_width + (geometry.is_vertex_centred(axis) ? 1 : 0);
    box = box.with(axis, start + ((box.begin[axis] - start) >> 1), start + ((box.end[axis] - start) >> 1));
  }
  return box;
}

// Turns `axis` and the later ones from halves into points. The points at the ends may have only one half inside.
void add_points(const Box& box, int axis, double weight, const Layout& layout, std::vector<Share>& shares) {
  if (box.empty()) return;
  if (axis == 3) return shares.push_back({nullptr, box, layout, weight});
  const int first = box.begin[axis], end = box.end[axis];
  add_points(box.with(axis, first / 2, (first + 1) / 2), axis + 1, weight / 2, layout, shares);
  add_points(box.with(axis, (first + 1) / 2, end / 2), axis + 1, weight, layout, shares);
  add_points(box.with(axis, end / 2, (end + 1) / 2), axis + 1, weight / 2, layout, shares);
}

// The last half before an outer face belongs to a staggered value that lies beyond the others. Both ends go without.
Box halves_with_values(const Grid& grid, const Kind& kind) {
  Box halves = halves_of(kind.has_boundary ? grid.all() : grid.interior());
  for (int axis = 0; axis < 3; ++axis) {
    if (!kind.centring.is_staggered[axis]) continue;
    if (grid.axes[axis].lower == Face::outer) ++halves.begin[axis];
    if (grid.axes[axis].upper == Face::outer) --halves.end[axis];
  }
  return halves;
}

}  // namespace

std::vector<Share> weighted_points(const Shape& shape, const Shape* finer, const Kind& kind, bool counts_boundary) {
  Boxes hidden = finer != nullptr ? covered_halves(*finer, false) : Boxes{};
  for (Box& box : hidden) box = coarser_halves(shape.geometry(), box);
  const BoxIndex beneath_finer(std::move(hidden));
  const BoxIndex covered(
      within(covered_halves(shape, counts_boundary && kind.has_boundary), halves_with_values(shape.grid(), kind)));
  std::vector<Share> shares;
  for (const Component& part : shape.own_components())
    for (Box box : beneath_finer.outside(covered.within(halves_of(part.all)))) {
      for (int axis = 0; axis < 3; ++axis) box = shifted(box, axis, kind.centring.is_staggered[axis] ? 1 : 0);
      add_points(box, 0, std::ldexp(1.0, -3 * shape.level()), part.layout, shares);
    }
  return shares;
}

}  // namespace blackthorn
