// The part of one level that exists, and who has which box of it.
#pragma once

#include <blackthorn/levels.hpp>

#include "refinement/geometry.hpp"

namespace blackthorn {

class Shape {
 public:
  // Level 0.
  Shape(const Geometry& geometry, const Decomposition& decomposition);
  Shape(const Geometry& geometry, int level, const Boxes& boxes, int ranks, int rank);

  int level() const { return level_; }
  const Grid& grid() const { return geometry_->grid(level_); }
  const Boxes& boxes() const { return boxes_; }
  const std::vector<Component>& components() const { return components_; }
  std::span<const Component> components_of(int rank) const;
  std::span<const Component> own_components() const { return components_of(rank_); }
  // The doubles that a grid function takes on a rank.
  std::size_t field_length(int rank) const { return field_lengths_.at(rank); }

  // The interior, the outer boundary and their images, as far as any stencil reaches.
  const Boxes& held() const { return held_; }
  bool holds(const Box& points) const;
  // What the level lacks within a distance of its interior, short of the outer boundary's far side.
  Boxes lacking(int distance) const;

 private:
  void complete(int ranks);

  const Geometry* geometry_;
  int level_, rank_;
  Boxes boxes_, held_;
  std::vector<Component> components_;
  std::vector<std::size_t> field_lengths_;
};

}  // namespace blackthorn
