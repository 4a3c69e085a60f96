// Splits the grid among ranks, and a rank's box into patches.
#pragma once

#include <blackthorn/levels.hpp>

namespace blackthorn {

// Padded rows start cache lines. In a dense box the strides are its extents.
enum class Packing : std::uint8_t { padded, dense };

// Nothing if every way to split the grid leaves some rank thinner than the ghost width.
std::optional<Decomposition> decompose(const Grid& grid, int ranks, int rank, Packing packing = Packing::padded);

// Gives one rank's components their places in a grid function's memory, and returns the doubles that it takes.
std::size_t lay_out(std::span<Component> components, int ghost_width, Packing packing = Packing::padded);

struct PatchBoxes {
  Box interior, all;
};

// Bands of whole rows, each walked along z so that a stencil's planes stay in cache.
std::vector<PatchBoxes> make_patches(const Grid& grid, const Box& box, int least_depth);

}  // namespace blackthorn
