#include "refinement/shape.hpp"

#include "grid/decompose.hpp"
#include "refinement/partition.hpp"

namespace blackthorn {

Shape::Shape(const Geometry& geometry, const Decomposition& decomposition)
    : geometry_(&geometry), level_(0), rank_(decomposition.rank), boxes_{grid().interior()} {
  for (int rank = 0; rank < decomposition.ranks(); ++rank) {
    const Box box = decomposition.interior_of(rank);
    components_.push_back({rank, box, grid().with_boundary(box), box.grown(grid().ghost_width), {}});
  }
  complete(decomposition.ranks());
}

Shape::Shape(const Geometry& geometry, int level, const Boxes& boxes, int ranks, int rank)
    : geometry_(&geometry), level_(level), rank_(rank), boxes_(boxes), components_(partition(grid(), boxes, ranks)) {
  complete(ranks);
}

void Shape::complete(int ranks) {
  for (int rank = 0; rank < ranks; ++rank) {
    const auto [first, end] = std::ranges::equal_range(components_, rank, {}, &Component::rank);
    field_lengths_.push_back(lay_out({first, end}, grid().ghost_width, geometry_->packing()));
  }
  for (const Image& image : geometry_->images(level_))
    for (const Box& box : boxes_) held_.push_back(image.of(grid().with_boundary(box)));
  held_ = within(held_, grid().interior().grown(geometry_->reach()));
}

std::span<const Component> Shape::components_of(int rank) const {
  const auto [first, end] = std::ranges::equal_range(components_, rank, {}, &Component::rank);
  return {first, end};
}

bool Shape::holds(const Box& points) const {
  Int held = 0;
  for (const Box& box : held_) held += intersection(box, points).size();
  return held == points.size();
}

Boxes Shape::lacking(int distance) const {
  Box limits = grid().interior().grown(distance);
  for (int axis = 0; axis < 3; ++axis) {
    if (grid().axes[axis].lower == Face::outer) limits.begin[axis] = 0;
    if (grid().axes[axis].upper == Face::outer) limits.end[axis] = grid().axes[axis].points;
  }
  Boxes near;
  for (const Box& box : boxes_) near.push_back(intersection(box.grown(distance), limits));
  return united(without(united(near), held_));
}

}  // namespace blackthorn
