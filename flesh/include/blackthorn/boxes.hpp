// Sets of points, as lists of boxes.
#pragma once

#include <blackthorn/context.hpp>
#include <tuple>
#include <vector>

namespace blackthorn {

using Boxes = std::vector<Box>;

namespace detail {

// Cuts each box wherever any box begins or ends.
inline Boxes cut_along(int axis, const Boxes& boxes) {
  std::vector<int> cuts;
  for (const Box& box : boxes) cuts.insert(cuts.end(), {box.begin[axis], box.end[axis]});
  std::ranges::sort(cuts);
  cuts.erase(std::unique(cuts.begin(), cuts.end()), cuts.end());
  Boxes pieces;
  for (const Box& box : boxes)
    for (int first = box.begin[axis]; first < box.end[axis] && !box.empty(); first = pieces.back().end[axis])
      pieces.push_back(box.with(axis, first, *std::ranges::upper_bound(cuts, first)));
  return pieces;
}

// Joins boxes of one cross-section that touch or overlap.
inline Boxes join_along(int axis, Boxes boxes) {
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

}  // namespace detail

// Disjoint boxes with rows as long as can be. The result depends on the points alone, not on how they were listed.
inline Boxes united(const Boxes& boxes) {
  using detail::cut_along, detail::join_along;
  return join_along(2, join_along(1, join_along(0, cut_along(1, cut_along(2, boxes)))));
}

inline Boxes without(Boxes boxes, const Boxes& holes) {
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

inline Boxes within(const Boxes& boxes, const Box& limits) {
  Boxes inside;
  for (const Box& box : boxes)
    if (const Box common = intersection(box, limits); !common.empty()) inside.push_back(common);
  return inside;
}

// The boxes must be disjoint.
inline Int points_in(const Boxes& boxes) {
  Int points = 0;
  for (const Box& box : boxes) points += box.size();
  return points;
}

inline Box bounds_of(const Boxes& boxes) {
  Box bounds = boxes.empty() ? Box{} : boxes[0];
  for (const Box& box : boxes)
    for (int axis = 0; axis < 3; ++axis)
      bounds =
          bounds.with(axis, std::min(bounds.begin[axis], box.begin[axis]), std::max(bounds.end[axis], box.end[axis]));
  return bounds;
}

inline Box shifted(const Box& box, int axis, int steps) {
  return box.with(axis, box.begin[axis] + steps, box.end[axis] + steps);
}

// Rows without gaps, with the box's first point at `start`.
inline Layout dense_layout(const Box& box, std::ptrdiff_t start = 0) {
  Layout layout{{1, box.extent(0), std::ptrdiff_t{box.extent(0)} * box.extent(1)}, 0};
  layout.origin = start - layout.offset(box.begin);
  return layout;
}

}  // namespace blackthorn
