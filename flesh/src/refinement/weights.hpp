// How much each point counts in sums and norms, so that every place counts once.
#pragma once

#include "grid/reduce.hpp"
#include "refinement/shape.hpp"

namespace blackthorn {

// This rank's points of a level, without data. A point weighs the part of its cell, in cells of level 0, that lies
// within the level, on this side of the symmetry planes, and outside the finer level. Only level 0 counts the outer
// boundary.
std::vector<Share> weighted_points(const Geometry& geometry, const Shape& shape, const Shape* finer,
                                   bool with_boundary);

}  // namespace blackthorn
