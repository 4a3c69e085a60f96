// The part of one level that exists, and who has which box of it.
#pragma once

#include <map>
#include <mutex>

#include "refinement/geometry.hpp"
#include "refinement/partition.hpp"
#include "refinement/transfer.hpp"

namespace blackthorn {

// What concerns other ranks or staggered values is worked out when it is first asked for.
class Shape {
 public:
  // Level 0.
  Shape(const Geometry& geometry, const Decomposition& decomposition);
  Shape(const Geometry& geometry, int level, const Boxes& boxes, int ranks, int rank);

  const Geometry& geometry() const { return *geometry_; }
  int level() const { return level_; }
  int ranks() const { return ranks_; }
  int rank() const { return rank_; }
  const Grid& grid() const { return geometry_->grid(level_); }
  const Boxes& boxes() const { return boxes_; }

  const std::vector<Component>& components() const;
  std::span<const Component> components_of(int rank) const { return portion_of(rank).components; }
  std::span<const Component> own_components() const { return own_components_; }
  // The doubles that a grid function takes on a rank.
  std::size_t field_length(int rank) const { return portion_of(rank).field_length; }
  // They include all that store some of these points, if only as ghosts.
  std::vector<int> ranks_near(const Box& points) const {
    return partition_.ranks_near(points.grown(grid().ghost_width));
  }

  // The staggered values at the indices of the level's points that are ghosts all the same: those of a cell that it
  // lacks, and those beyond a symmetry plane. So the level ends alike on its lower and its upper faces.
  const BoxIndex& rim(const Centring& centring) const;
  // Each rank's other values.
  Holdings holdings(const Centring& centring = {}) const;
  // Those and their images, as far as any stencil reaches.
  const BoxIndex& held(const Centring& centring = {}) const;
  bool holds(const Box& points) const { return points_in(held_points_.within(points)) == points.size(); }
  // What the level lacks within a distance of its points, short of the outer boundary's far side.
  Boxes lacking(int distance, const Centring& centring = {}) const;
  // The same within the ghost width: what must come from the coarser level.
  const BoxIndex& interpolated_ghosts(const Centring& centring = {}) const;

 private:
  struct Portion {
    std::vector<Component> components;
    std::size_t field_length = 0;
  };

  Shape(const Geometry& geometry, int level, Boxes boxes, Partition partition, int ranks, int rank);
  const Portion& portion_of(int rank) const;
  Boxes with_boundary() const;
  BoxIndex with_images(const Centring& centring) const;

  const Geometry* geometry_;
  int level_, ranks_, rank_;
  Boxes boxes_;
  Partition partition_;
  mutable std::map<int, Portion> portions_;
  mutable std::map<Centring, BoxIndex> rims_, held_, interpolated_ghosts_;
  // Routines on several threads may ask for the rest.
  std::span<const Component> own_components_;
  BoxIndex held_points_;
  mutable std::once_flag has_components_;
  mutable std::vector<Component> components_;
};

}  // namespace blackthorn
