// Splits the grid among ranks, and a rank's box into patches.
#pragma once

#include "grid/layout.hpp"

namespace blackthorn {

// The Cartesian grid of ranks in which the busiest has least to do.
Decomposition decompose(const Grid& grid, int ranks, int rank, Packing packing = Packing::padded);

struct PatchBoxes {
  Box interior, all;
};

// Bands of whole rows, each walked along z so that a stencil's planes stay in cache.
std::vector<PatchBoxes> make_patches(const Grid& grid, const Box& box, int least_depth);

}  // namespace blackthorn
