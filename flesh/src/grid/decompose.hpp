// Splits the grid among ranks, and a rank's box into patches.
#pragma once

#include <blackthorn/driver.hpp>

namespace blackthorn {

// Nothing if every way to split the grid leaves some rank thinner than the ghost width.
std::optional<Decomposition> decompose(const Grid& grid, int ranks, int rank);

// The doubles that one grid function takes on this rank.
std::size_t field_length(const Decomposition& decomposition);

struct PatchBoxes {
  Box interior, all;
};

// Bands of whole rows, each walked along z so that a stencil's planes stay in cache.
std::vector<PatchBoxes> make_patches(const Decomposition& decomposition, int least_depth);

}  // namespace blackthorn
