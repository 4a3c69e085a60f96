// Sets of points, as lists of boxes.
#pragma once

#include <blackthorn/context.hpp>
#include <vector>

namespace blackthorn {

using Boxes = std::vector<Box>;

// Disjoint boxes with rows as long as can be. The result depends on the points alone, not on how they were listed.
Boxes united(const Boxes& boxes);
Boxes without(Boxes boxes, const Boxes& holes);
Boxes within(const Boxes& boxes, const Box& limits);
// The boxes must be disjoint.
Int points_in(const Boxes& boxes);
Box bounds_of(const Boxes& boxes);

// Rows without gaps, with the box's first point at `start`.
Layout dense_layout(const Box& box, std::ptrdiff_t start = 0);

}  // namespace blackthorn
