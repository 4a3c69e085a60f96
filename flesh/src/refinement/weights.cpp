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

Boxes covered_halves(const Geometry& geometry, const Shape& shape, bool with_boundary) {
  const Grid& grid = shape.grid();
  Box domain = halves_of(shape.level() == 0 && with_boundary ? grid.all() : grid.interior());
  for (int axis = 0; axis < 3; ++axis) {
    if (!geometry.is_vertex_centred(axis) || grid.is_periodic(axis)) continue;
    if (shape.level() > 0 || grid.is_reflected(axis)) ++domain.begin[axis];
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
  return without(within(inside, domain), outside);
}

Box coarser_halves(const Geometry& geometry, Box box) {
  for (int axis = 0; axis < 3; ++axis) {
    const int start = 2 * geometry.grid(0).ghost_width + (geometry.is_vertex_centred(axis) ? 1 : 0);
    box = box.with(axis, start + ((box.begin[axis] - start) >> 1), start + ((box.end[axis] - start) >> 1));
  }
  return box;
}

// Turns `axis` and the later ones from halves into points. The points at the ends may have only one half inside.
void add_points(const Shape& shape, const Box& box, int axis, double weight, std::vector<Share>& shares) {
  if (box.empty()) return;
  if (axis == 3) {
    for (const Component& component : shape.own_components())
      if (const Box own = intersection(box, component.all); !own.empty())
        shares.push_back({nullptr, own, component.layout, weight});
    return;
  }
  const int first = box.begin[axis], end = box.end[axis];
  add_points(shape, box.with(axis, first / 2, (first + 1) / 2), axis + 1, weight / 2, shares);
  add_points(shape, box.with(axis, (first + 1) / 2, end / 2), axis + 1, weight, shares);
  add_points(shape, box.with(axis, end / 2, (end + 1) / 2), axis + 1, weight / 2, shares);
}

}  // namespace

std::vector<Share> weighted_points(const Geometry& geometry, const Shape& shape, const Shape* finer,
                                   bool with_boundary) {
  Boxes hidden = finer != nullptr ? covered_halves(geometry, *finer, false) : Boxes{};
  for (Box& box : hidden) box = coarser_halves(geometry, box);
  std::vector<Share> shares;
  for (const Box& box : without(covered_halves(geometry, shape, with_boundary), hidden))
    add_points(shape, box, 0, std::ldexp(1.0, -3 * shape.level()), shares);
  return shares;
}

}  // namespace blackthorn
