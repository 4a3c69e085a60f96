// Levels grow in whole blocks of cells of the coarser level. Here requests become such cells, and cells points.
//
// Cells count from the first one that a level can have. Blocks lie symmetrically about the origin, and a request takes
// in all its images, so that symmetric requests give a symmetric level.
#pragma once

#include "refinement/geometry.hpp"

namespace blackthorn {

class Blocks {
 public:
  explicit Blocks(const Geometry& geometry);

  // Each gives the cells of level − 1 to refine, for `level` to cover something. This is for a box of coordinates.
  Boxes covering(int level, const Real3& lower, const Real3& upper) const;
  // For points of level − 1, in blocks of at least four cells.
  Boxes covering_points(int level, std::span<const Box> points) const;
  // For its own cells that level + 1 refines, with the margin that nests that level.
  Boxes nesting(int level, const Boxes& refined) const;

  // The interior of `level` that such cells make. With vertices, a cell has the points of all its corners.
  Boxes points_of(int level, const Boxes& cells) const;

 private:
  // Distances from the start of a level's cells, in cells.
  struct Extent {
    Real3 lower, upper;
  };

  void add_rounded(int level, Extent extent, int least_size, Boxes& cells) const;
  std::pair<double, double> rounded(int level, int axis, double lower, double upper, int size) const;
  std::vector<std::pair<int, int>> within_grid(int level, int axis, double first, double end) const;
  double anchor_of(int level, int axis, int size) const;
  bool is_tight() const { return geometry_.box_step() > 0; }

  const Geometry& geometry_;
  std::vector<Symmetry> symmetries_;
  Index3 size_{};  // in cells
};

}  // namespace blackthorn
