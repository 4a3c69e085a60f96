// Boxes as output needs them: in order, and more than one point thick.
#pragma once

#include <blackthorn/boxes.hpp>

namespace IOUtil {

using blackthorn::Boxes;

// The same points, united, in the order of their first corners.
inline Boxes joined(const Boxes& boxes) {
  Boxes all = blackthorn::united(boxes);
  std::ranges::sort(all, {}, &blackthorn::Box::begin);
  return all;
}

inline Boxes without(const Boxes& boxes, const blackthorn::Box& hole) { return blackthorn::without(boxes, {hole}); }

// The points of `boxes` for which the point `step` further along an axis is in `others`.
inline Boxes with_neighbour_in(const Boxes& boxes, const Boxes& others, int axis, int step) {
  Boxes found;
  for (const blackthorn::Box& other : others)
    std::ranges::copy(within(boxes, shifted(other, axis, -step)), std::back_inserter(found));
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
