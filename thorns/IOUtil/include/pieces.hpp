// The points of a line, a plane or the whole grid on all levels, as boxes that do not depend on the ranks.
#pragma once

#include <blackthorn/levels.hpp>
#include <blackthorn/symmetry.hpp>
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

// If the box ends half a spacing from a mirrored or turned face across this axis, it gains the points beyond that.
inline blackthorn::Box across_symmetry_plane(const blackthorn::Grid& grid, blackthorn::Box box, int axis) {
  const int first = grid.interior().begin[axis];
  const bool avoids_plane = grid.axes[axis].coordinate(first) > grid.axes[axis].spacing / 4;
  if (grid.is_folded(axis) && avoids_plane && box.begin[axis] == first) --box.begin[axis];
  return box;
}

inline std::vector<int> axes_along(const Crossings& crossings) {
  std::vector<int> axes;
  for (int axis = 0; axis < 3; ++axis)
    if (!crossings[axis]) axes.push_back(axis);
  return axes;
}

// From the coarsest level to the finest. Each level gives its own points nearest the cut, with the outer boundary.
// kuibit cannot use a piece that is one point wide, which vertices would give where two boxes touch. The points of
// a staggered grid function are those of Grid::staggered.
inline std::vector<Piece> pieces_of(const blackthorn::Levels& levels, const Crossings& crossings,
                                    bool with_symmetry_points = false, const blackthorn::Centring& centring = {}) {
  const std::vector<int> axes = axes_along(crossings);
  std::vector<Piece> pieces;
  for (int level = 0; level < levels.count(); ++level) {
    const blackthorn::Grid grid = levels.grid(level).staggered(centring);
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
      // Beyond a turned face are the images of other points, which a finer level need not have.
      for (const int axis : axes)
        if (const blackthorn::Box wider = across_symmetry_plane(grid, box, axis);
            with_symmetry_points && (!grid.is_rotated(axis) || levels.holds(level, wider)))
          box = wider;
      pieces.push_back({level, number++, box});
    }
  }
  return pieces;
}

// This rank's points of a grid function on one level, as they are written: an outer boundary without values reads as
// zero, and a point beyond a symmetry plane as its image. The constructor is collective. Beyond a turned face the
// image may be another rank's, so it is there only `with_symmetry_points`.
class LevelValues {
 public:
  LevelValues(blackthorn::Context& context, blackthorn::Variable variable, int level, bool with_symmetry_points = false)
      : parity_(context.driver().describe(variable).parity),
        grid_(context.levels().grid(level).staggered(context.driver().describe(variable).centring)),
        has_ghosts_(with_symmetry_points && grid_.is_rotated(0)),
        field_(context.levels().read(variable, level,
                                     has_ghosts_ ? blackthorn::Ghosts::copied : blackthorn::Ghosts::none)) {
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
    for (int axis = 0; axis < 3; ++axis)
      if (has_ghosts_ || grid_.is_reflected(axis)) reach = across_symmetry_plane(grid_, reach, axis);
    return intersection(reach, box);
  }

  double value(const blackthorn::Component& component, const blackthorn::Index3& index) const {
    if (!component.all.contains(index)) return value_beyond(component, index);
    return field_.has_boundary || component.interior.contains(index) ? field_.data[component.layout.offset(index)] : 0;
  }

  double value_beyond(const blackthorn::Component& component, const blackthorn::Index3& index) const {
    const blackthorn::Real3 position = grid_.position(index);
    blackthorn::Index3 image = index;
    for (int axis = 0; axis < 3; ++axis) image[axis] = std::max(index[axis], component.all.begin[axis]);
    if (has_ghosts_) {
      // A half turn reverses y too, and takes the first of the staggered values beyond the last.
      const blackthorn::Axis& y = grid_.axes[1];
      if (!grid_.is_folded(1) && !grid_.is_periodic(1) && image[0] != index[0])
        image[1] = static_cast<int>(std::lround(y.anchor_index - (position[1] + y.anchor) / y.spacing));
      const bool has_value = (field_.has_boundary ? grid_.all() : grid_.interior()).contains(image);
      return has_value ? field_.data[component.layout.offset(index)] : 0;
    }
    blackthorn::Symmetry mirror;
    for (int axis = 0; axis < 3; ++axis) mirror.sign[axis] = image[axis] == index[axis] ? 1 : -1;
    if (!field_.has_boundary && !component.interior.contains(image)) return 0;
    return mirror.sign_of(parity_) * field_.data[component.layout.offset(image)];
  }

  blackthorn::Index3 parity_;
  blackthorn::Grid grid_;
  bool has_ghosts_;
  blackthorn::FieldData field_;
  std::vector<blackthorn::Component> components_;  // by their lowest x
};

}  // namespace IOUtil
