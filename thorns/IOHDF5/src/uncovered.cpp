#include "uncovered.hpp"

namespace IOHDF5 {
namespace {

using blackthorn::Box;
using IOUtil::without;

// A finer level whose values lie on the coarser ones ends a quarter of a cell beside a point.
constexpr int quarters = 4;

}  // namespace

std::vector<Box> uncovered_parts(const blackthorn::Levels& levels, const Section& section, const IOUtil::Piece& piece) {
  // The cells of any piece, in quarters of this level's. Across a plane, each piece is as thick as this one.
  const auto in_quarters = [&](const IOUtil::Piece& any) {
    Box box = piece.box;
    for (const int axis : section.axes) {
      const blackthorn::Axis own = section.grid(levels, piece.level).axes[axis];
      const blackthorn::Axis other = section.grid(levels, any.level).axes[axis];
      const auto edge = [&](int index) {
        const double distance = other.coordinate(index - 0.5) - own.coordinate(-0.5);
        return static_cast<int>(std::lround(quarters * distance / own.spacing));
      };
      box = box.with(axis, edge(any.box.begin[axis]), edge(any.box.end[axis]));
    }
    return box;
  };
  std::vector<Box> rest{in_quarters(piece)};
  for (const IOUtil::Piece& other : section.pieces)
    if (other.level == piece.level + 1 || (other.level == piece.level && other.number < piece.number))
      rest = without(rest, in_quarters(other));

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
