// Where one rank's boxes lie in a grid function's memory.
#pragma once

#include <blackthorn/boxes.hpp>
#include <blackthorn/levels.hpp>

namespace blackthorn {

// In doubles. It is also the widest batch.
inline constexpr int cache_line = 8;

// Padded rows start cache lines. In a dense box the strides are its extents.
enum class Packing : std::uint8_t { padded, dense };

// A box of values.
struct Piece {
  Box box;
  Layout layout;
};

Boxes boxes_of(std::span<const Piece> pieces);

// For a box with its ghosts, alone in the memory.
Layout layout_of(const Box& stored, int ghost_width, Packing packing);

// Gives the components their layouts, and returns the doubles that they take. Padded components that fill their bounds
// well share one array: the ghosts between them then take no memory, and need no copying.
std::size_t lay_out(std::span<Component> components, int ghost_width, Packing packing = Packing::padded);

// The components that share one array.
struct SharedArray {
  Layout layout;
  Boxes all{}, stored{};
};
std::vector<SharedArray> arrays_of(std::span<const Component> components);

// The stored points that are no component's own.
std::vector<Piece> ghosts_of(std::span<const Component> components);

}  // namespace blackthorn
