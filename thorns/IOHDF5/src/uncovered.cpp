#include "uncovered.hpp"

namespace IOHDF5 {
namespace {

using blackthorn::Box;

// A finer level that is centred on vertices ends a quarter of a cell beside a point.
constexpr int quarters = 4;

std::vector<Box> without(const std::vector<Box>& boxes, const Box& hole) {
  std::vector<Box> rest;
  for (Box box : boxes) {
    const Box overlap = intersection(box, hole);
    if (overlap.empty()) {
      rest.push_back(box);
      continue;
    }
    for (int axis = 2; axis >= 0; --axis) {
      for (const Box& side :
           {box.with(axis, box.begin[axis], overlap.begin[axis]), box.with(axis, overlap.end[axis], box.end[axis])})
        if (!side.empty()) rest.push_back(side);
      box = box.with(axis, overlap.begin[axis], overlap.end[axis]);
    }
  }
  return rest;
}

}  // namespace

std::vector<Box> uncovered_parts(const blackthorn::Levels& levels, const Section& section, const IOUtil::Piece& piece) {
  // The cells of any piece, in quarters of this level's. Across a plane, each piece is as thick as this one.
  const auto in_quarters = [&](const IOUtil::Piece& any) {
    Box box = piece.box;
    for (const int axis : section.axes) {
      const blackthorn::Axis &own = levels.grid(piece.level).axes[axis], &other = levels.grid(any.level).axes[axis];
      const auto edge = [&](int index) {
        const double distance = other.coordinate(index - 0.5) - own.coordinate(-0.5);
        return static_cast<int>(std::lround(quarters * distance / own.spacing));
      };
      box = box.with(axis, edge(any.box.begin[axis]), edge(any.box.end[axis]));
    }
    return box;
  };
  std::vector<Box> rest{in_quarters(piece)};
  for (const IOUtil::Piece& finer : section.pieces)
    if (finer.level == piece.level + 1) rest = without(rest, in_quarters(finer));

  std::vector<Box> parts;
  for (Box box : rest) {
    for (const int axis : section.axes)
      box = box.with(axis, box.begin[axis] / quarters, (box.end[axis] + quarters - 1) / quarters);
    parts = without(parts, box);
    parts.push_back(box);
  }
  return IOUtil::joined(parts);
}

}  // namespace IOHDF5
