// A symmetry of the grid as a map between indices, which gives ghosts their sources.
#pragma once

#include <blackthorn/symmetry.hpp>

namespace blackthorn {

inline constexpr int largest_index = 1 << 28;
inline constexpr Box anywhere{{-2 * largest_index, -2 * largest_index, -2 * largest_index},
                              {2 * largest_index, 2 * largest_index, 2 * largest_index}};

// An index goes through the symmetry, and is then shifted. The default is the identity.
struct Image {
  Symmetry symmetry{};
  Index3 shift{};
  // The indices that it supplies. Those on a symmetry's plane or axis are the grid's own.
  Box region = anywhere;

  Box of(const Box& source) const;
  Box source_of(const Box& target) const;
  // Where the image of each source index lies in the target's memory.
  Layout seen_from_source(const Layout& target) const;
  // The same map, onto the planes and axes too.
  Image unbounded() const { return {symmetry, shift}; }
};

// For the values of this centring, up to `reach` points beyond a period. The first is the identity.
std::vector<Image> images_of(const Grid& grid, const Centring& centring, int reach);

}  // namespace blackthorn
