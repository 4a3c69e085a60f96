// How much each point counts in sums and norms, so that every place counts once.
#pragma once

#include "grid/reduce.hpp"
#include "refinement/shape.hpp"

namespace blackthorn {

// This rank's points of a level, without data. A point weighs the part of its cell, in cells of level 0, that lies
// within the level, on this side of the folded faces, and outside the finer level. Only level 0 counts the outer
// boundary.
// A staggered value has its own cell, so those on the level's faces count in part. They are ghosts, and must be filled.
std::vector<Share> weighted_points(const Shape& shape, const Shape* finer, const Kind& kind, bool counts_boundary);

}  // namespace blackthorn
