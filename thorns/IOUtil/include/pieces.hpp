// The points of a line, a plane or the whole grid on all levels, as boxes that do not depend on the ranks.
#pragma once

#include <blackthorn/levels.hpp>
#include <cmath>
#include <optional>
#include <vector>

#include "IOBoxes.hpp"

namespace IOUtil {

// For each axis, the coordinate at which a cut crosses it. The cut runs along the axes that have none.
using Crossings = std::array<std::optional<double>, 3>;

// What Carpet's layouts call a component.
struct Piece {
  int level = 0;
  int number = 0;  // within the level
  blackthorn::Box box;
};

// Of the point of Grid::all() nearest a coordinate; the upper one of two.
inline int nearest_index(const blackthorn::Grid& grid, int axis, double coordinate) {
  const blackthorn::Axis& line = grid.axes[axis];
  const double index = line.anchor_index + (coordinate - line.anchor) / line.spacing;
  return static_cast<int>(
      std::clamp<double>(std::floor(index + 0.5 + 1e-9), grid.all().begin[axis], grid.all().end[axis] - 1));
}

// If the box ends half a spacing from a symmetry plane across this axis, it gains the points beyond that plane.
inline blackthorn::Box across_symmetry_plane(const blackthorn::Grid& grid, blackthorn::Box box, int axis) {
  const int first = grid.interior().begin[axis];
  const bool is_staggered = grid.axes[axis].coordinate(first) > grid.axes[axis].spacing / 4;
  if (grid.is_reflected(axis) && is_staggered && box.begin[axis] == first) --box.begin[axis];
  return box;
}

inline std::vector<int> axes_along(const Crossings& crossings) {
  std::vector<int> axes;
  for (int axis = 0; axis < 3; ++axis)
    if (!crossings[axis]) axes.push_back(axis);
  return axes;
}

// From the coarsest level to the finest. Each level gives its own points nearest the cut, with the outer boundary.
// kuibit cannot use a piece that is one point wide, which vertices would give where two boxes touch.
inline std::vector<Piece> pieces_of(const blackthorn::Levels& levels, const Crossings& crossings,
                                    bool with_symmetry_points = false) {
  const std::vector<int> axes = axes_along(crossings);
  std::vector<Piece> pieces;
  for (int level = 0; level < levels.count(); ++level) {
    const blackthorn::Grid& grid = levels.grid(level);
    blackthorn::Box cut = grid.all();
    for (int axis = 0; axis < 3; ++axis)
      if (const auto& coordinate = crossings[axis]) {
        const int index = nearest_index(grid, axis, *coordinate);
        cut = cut.with(axis, index, index + 1);
      }

    Boxes boxes;
    for (const blackthorn::Box& box : levels.boxes(level))
      if (const blackthorn::Box part = intersection(grid.with_boundary(box), cut); !part.empty()) boxes.push_back(part);
    int number = 0;
    for (blackthorn::Box box : thickened(joined(boxes), axes)) {
      if (with_symmetry_points)
        for (const int axis : axes) box = across_symmetry_plane(grid, box, axis);
      pieces.push_back({level, number++, box});
    }
  }
  return pieces;
}

// This rank's points of a grid function on one level, as they are written: an outer boundary without values reads as
// zero, and a point beyond a symmetry plane as the image of the one before it. The constructor is collective.
class LevelValues {
 public:
  LevelValues(blackthorn::Context& context, blackthorn::Variable variable, int level)
      : field_(context.levels().read(variable, level, blackthorn::Ghosts::none)),
        parity_(context.driver().describe(variable).parity),
        grid_(context.levels().grid(level)) {
    const auto own = context.levels().own_components(level);
    components_.assign(own.begin(), own.end());
    std::ranges::sort(components_, {}, [](const blackthorn::Component& one) { return one.all.begin; });
  }

  bool has_boundary() const { return field_.has_boundary; }

  // The parts of a box that this rank has.
  std::vector<blackthorn::Box> parts(const blackthorn::Box& box) const {
    std::vector<blackthorn::Box> found;
    for (const blackthorn::Component& component : components_)
      if (const blackthorn::Box part = part_of(component, box); !part.empty()) found.push_back(part);
    return found;
  }

  // Calls visit(index, value) for the points of those parts, in the order of the whole box, x fastest.
  void for_each(const blackthorn::Box& box, const auto& visit) const {
    std::vector<std::pair<const blackthorn::Component*, blackthorn::Box>> found;
    for (const blackthorn::Component& component : components_)
      if (const blackthorn::Box part = part_of(component, box); !part.empty()) found.emplace_back(&component, part);
    for (int k = box.begin[2]; k < box.end[2]; ++k)
      for (int j = box.begin[1]; j < box.end[1]; ++j)
        for (const auto& [component, part] : found)
          if (part.contains({part.begin[0], j, k}))
            for (int i = part.begin[0]; i < part.end[0]; ++i)
              visit(blackthorn::Index3{i, j, k}, value(*component, {i, j, k}));
  }

 private:
  blackthorn::Box part_of(const blackthorn::Component& component, const blackthorn::Box& box) const {
    blackthorn::Box reach = component.all;
    for (int axis = 0; axis < 3; ++axis) reach = across_symmetry_plane(grid_, reach, axis);
    return intersection(reach, box);
  }

  double value(const blackthorn::Component& component, blackthorn::Index3 index) const {
    bool is_reversed = false;
    for (int axis = 0; axis < 3; ++axis)
      if (index[axis] < component.all.begin[axis]) {
        ++index[axis];
        is_reversed ^= parity_[axis] < 0;
      }
    if (!field_.has_boundary && !component.interior.contains(index)) return 0;
    const double stored = field_.data[component.layout.offset(index)];
    return is_reversed ? -stored : stored;
  }

  blackthorn::FieldData field_;
  blackthorn::Index3 parity_;
  blackthorn::Grid grid_;
  std::vector<blackthorn::Component> components_;  // by their lowest x
};

}  // namespace IOUtil
