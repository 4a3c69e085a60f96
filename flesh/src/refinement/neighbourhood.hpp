// The part of a level that a few scattered stencils need.
#pragma once

#include "refinement/shape.hpp"

namespace blackthorn {

// Disjoint boxes of this rank's interior, in whole batches. With the outer boundary beside them, they hold every own
// point that is within `margin` of one of `boxes`, or has an image there.
Boxes tiles_near(const Shape& shape, std::span<const Box> boxes, int margin);

}  // namespace blackthorn
