// Sets of points, as lists of disjoint boxes.
#pragma once

#include <blackthorn/grid.hpp>
#include <tuple>
#include <vector>

namespace IOUtil {

using Boxes = std::vector<blackthorn::Box>;

// The same points, with each two boxes that share a whole face made one.
inline Boxes joined(Boxes boxes) {
  for (int axis = 0; axis < 3; ++axis) {
    std::ranges::sort(boxes, {}, [&](const blackthorn::Box& box) {
      const blackthorn::Box face = box.with(axis, 0, 0);
      return std::tuple(face.begin, face.end, box.begin[axis]);
    });
    Boxes longer;
    for (const blackthorn::Box& box : boxes) {
      if (!longer.empty() && box.with(axis, longer.back().begin[axis], box.begin[axis]) == longer.back())
        longer.back().end[axis] = box.end[axis];
      else
        longer.push_back(box);
    }
    boxes = std::move(longer);
  }
  std::ranges::sort(boxes, {}, &blackthorn::Box::begin);
  return boxes;
}

inline Boxes without(const Boxes& boxes, const blackthorn::Box& hole) {
  Boxes rest;
  for (blackthorn::Box box : boxes) {
    const blackthorn::Box overlap = intersection(box, hole);
    if (overlap.empty()) {
      rest.push_back(box);
      continue;
    }
    for (int axis = 2; axis >= 0; --axis) {
      for (const blackthorn::Box& side :
           {box.with(axis, box.begin[axis], overlap.begin[axis]), box.with(axis, overlap.end[axis], box.end[axis])})
        if (!side.empty()) rest.push_back(side);
      box = box.with(axis, overlap.begin[axis], overlap.end[axis]);
    }
  }
  return rest;
}

// The points of `boxes` for which the point `step` further along an axis is in `others`.
inline Boxes with_neighbour_in(const Boxes& boxes, const Boxes& others, int axis, int step) {
  Boxes found;
  for (const blackthorn::Box& box : boxes)
    for (const blackthorn::Box& other : others) {
      const blackthorn::Box part =
          intersection(box, other.with(axis, other.begin[axis] - step, other.end[axis] - step));
      if (!part.empty()) found.push_back(part);
    }
  return found;
}

inline bool is_thin(const blackthorn::Box& box, const std::vector<int>& axes) {
  return std::ranges::any_of(axes, [&](int axis) { return box.extent(axis) == 1; });
}

// The same points, in boxes that are at least two points wide along `axes` where that can be. To that end, some may
// overlap.
inline Boxes thickened(const Boxes& boxes, const std::vector<int>& axes) {
  Boxes thick, thin;
  for (const blackthorn::Box& box : boxes) (is_thin(box, axes) ? thin : thick).push_back(box);

  // A thin box can grow towards any of its corners.
  for (unsigned corner = 0; corner < 8 && !thin.empty(); ++corner) {
    const auto step = [&](int axis) { return (corner >> axis & 1U) != 0 ? -1 : 1; };
    Boxes with_room = boxes;
    for (const int axis : axes) with_room = with_neighbour_in(with_room, with_room, axis, step(axis));
    for (blackthorn::Box box : joined(with_neighbour_in(thin, with_room, 0, 0))) {
      for (const int axis : axes) (step(axis) > 0 ? box.end : box.begin)[axis] += step(axis);
      thin = without(thin, box);
      thick.push_back(box);
    }
  }
  thick.insert(thick.end(), thin.begin(), thin.end());
  return thick;
}

}  // namespace IOUtil
