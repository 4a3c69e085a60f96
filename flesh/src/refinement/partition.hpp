// Shares one level among the ranks.
#pragma once

#include <blackthorn/levels.hpp>

#include "grid/boxes.hpp"

namespace blackthorn {

// Cuts the boxes in two by planes, again and again, so that a rank gets a few boxes with long rows. A small level uses
// only the first ranks. The components are ordered by rank, and have no layout yet.
std::vector<Component> partition(const Grid& grid, const Boxes& boxes, int ranks);

}  // namespace blackthorn
