// Levels grow in whole blocks of cells of the coarser level. Here coordinates become blocks, and blocks points.
#pragma once

#include "refinement/geometry.hpp"

namespace blackthorn {

class Blocks {
 public:
  explicit Blocks(const Geometry& geometry);

  // Along an axis of a level. The last may stick out of the grid, unless the axis is periodic.
  int count(int level, int axis) const;
  // The blocks of level − 1 to refine, for `level` to cover a box of coordinates and its images.
  Boxes covering(int level, const Real3& lower, const Real3& upper) const;
  // The interior of `level` that such blocks make. With vertices, a block has the points of all its faces.
  Boxes points_of(int level, const Boxes& blocks) const;

 private:
  std::vector<std::pair<int, int>> ranges(int level, int axis, double lower, double upper) const;

  const Geometry& geometry_;
  Index3 size_{};  // in cells
};

}  // namespace blackthorn
