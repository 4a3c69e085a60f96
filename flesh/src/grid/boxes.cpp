#include "grid/boxes.hpp"

#include <tuple>

namespace blackthorn {

namespace {

// Cuts each box wherever any box begins or ends.
Boxes cut_along(int axis, const Boxes& boxes) {
  std::vector<int> cuts;
  for (const Box& box : boxes) cuts.insert(cuts.end(), {box.begin[axis], box.end[axis]});
  std::ranges::sort(cuts);
  Boxes pieces;
  for (const Box& box : boxes)
    for (int first = box.begin[axis]; first < box.end[axis] && !box.empty(); first = pieces.back().end[axis])
      pieces.push_back(box.with(axis, first, *std::ranges::upper_bound(cuts, first)));
  return pieces;
}

// Joins boxes of one cross-section that touch or overlap.
Boxes join_along(int axis, Boxes boxes) {
  const int fast = axis == 0 ? 1 : 0, slow = axis == 2 ? 1 : 2;
  std::ranges::sort(boxes, {}, [&](const Box& box) {
    return std::tuple(box.begin[slow], box.begin[fast], box.end[slow], box.end[fast], box.begin[axis]);
  });
  Boxes joined;
  for (const Box& box : boxes) {
    if (joined.empty() || joined.back().with(axis, 0, 0) != box.with(axis, 0, 0) ||
        joined.back().end[axis] < box.begin[axis])
      joined.push_back(box);
    joined.back().end[axis] = std::max(joined.back().end[axis], box.end[axis]);
  }
  return joined;
}

}  // namespace

Boxes united(const Boxes& boxes) {
  return join_along(2, join_along(1, join_along(0, cut_along(1, cut_along(2, boxes)))));
}

Boxes without(Boxes boxes, const Boxes& holes) {
  for (const Box& hole : holes) {
    Boxes left;
    for (Box box : boxes) {
      const Box common = intersection(box, hole);
      if (common.empty()) {
        left.push_back(box);
        continue;
      }
      for (int axis = 2; axis >= 0; --axis) {
        for (const Box& side :
             {box.with(axis, box.begin[axis], common.begin[axis]), box.with(axis, common.end[axis], box.end[axis])})
          if (!side.empty()) left.push_back(side);
        box = box.with(axis, common.begin[axis], common.end[axis]);
      }
    }
    boxes = std::move(left);
  }
  return boxes;
}

Boxes within(const Boxes& boxes, const Box& limits) {
  Boxes inside;
  for (const Box& box : boxes)
    if (const Box common = intersection(box, limits); !common.empty()) inside.push_back(common);
  return inside;
}

Int points_in(const Boxes& boxes) {
  Int points = 0;
  for (const Box& box : boxes) points += box.size();
  return points;
}

Box bounds_of(const Boxes& boxes) {
  Box bounds = boxes.empty() ? Box{} : boxes[0];
  for (const Box& box : boxes)
    for (int axis = 0; axis < 3; ++axis)
      bounds =
          bounds.with(axis, std::min(bounds.begin[axis], box.begin[axis]), std::max(bounds.end[axis], box.end[axis]));
  return bounds;
}

Layout dense_layout(const Box& box, std::ptrdiff_t start) {
  Layout layout{{1, box.extent(0), std::ptrdiff_t{box.extent(0)} * box.extent(1)}, 0};
  layout.origin = start - layout.offset(box.begin);
  return layout;
}

}  // namespace blackthorn
