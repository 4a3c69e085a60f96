// The geometry of the levels, and which rank has which cells. Cells count from 0 at the first interior point.
//
// Every level divides the same box into equal cells. An odd number of cells is therefore no special case: the coarse
// cells are then a little less than twice as wide, and do not nest.
#pragma once

#include <blackthorn/symmetry.hpp>
#include <cmath>
#include <limits>
#include <vector>

namespace Multigrid {

using blackthorn::Box;
using blackthorn::Face;
using blackthorn::Index3;
using blackthorn::Layout;
using blackthorn::Symmetry;

struct Range {
  int begin = 0, end = 0;
  bool empty() const { return end <= begin; }
};

inline Range overlap(const Range& a, const Range& b) { return {std::max(a.begin, b.begin), std::min(a.end, b.end)}; }

// A box for each rank: along each axis, a range for each part of the Cartesian grid of ranks.
using Boxes = std::array<std::vector<Range>, 3>;

inline Box box_of(const Boxes& boxes, const Index3& part) {
  Box box;
  for (int axis = 0; axis < 3; ++axis) box = box.with(axis, boxes[axis][part[axis]].begin, boxes[axis][part[axis]].end);
  return box.empty() ? Box{} : box;
}

inline Box hull(Box a, const Box& b) {
  if (a.empty() || b.empty()) return a.empty() ? b : a;
  for (int axis = 0; axis < 3; ++axis)
    a = a.with(axis, std::min(a.begin[axis], b.begin[axis]), std::max(a.end[axis], b.end[axis]));
  return a;
}

struct Line {
  int cells;
  double first, spacing;  // the centre of cell 0, and the cells' width
  Face lower, upper;
  bool has_point_on_fold;  // on a reflected or rotated face
  std::vector<int> cuts;   // part n has the cells from cuts[n] up to cuts[n + 1], which may be none
  int gathered = 1;        // one part in this many has cells

  int parts() const { return static_cast<int>(cuts.size()) - 1; }
  Range cells_of(int part) const { return {cuts[part], cuts[part + 1]}; }
  double centre(int cell) const { return first + cell * spacing; }
  bool is_periodic() const { return lower == Face::periodic; }
  // Differences along a single periodic cell vanish.
  bool is_trivial() const { return is_periodic() && cells == 1; }
  int wrapped(int cell) const { return is_periodic() ? (cell % cells + cells) % cells : cell; }
  bool is_rotated() const { return lower == Face::rotated; }
  // The cell at the opposite coordinate, on a line that a turn reverses.
  int opposite(int cell) const {
    if (!is_rotated()) return cells - 1 - cell;
    return has_point_on_fold && cells > 1 ? -cell : -1 - cell;
  }
  // A cell next to a face, folded back along this line. A period needs no folding.
  int folded_back(int cell) const {
    return is_periodic() ? cell : std::clamp(cell < 0 && has_point_on_fold ? -cell : cell, 0, cells - 1);
  }
  // The cell that gives a ghost next to a face its value. Periodic and turned ghosts are left to the exchange.
  int source_of(int cell) const { return cell < 0 && is_rotated() ? cell : folded_back(cell); }

  Line halved() const {
    const double start = has_point_on_fold ? first : first - spacing / 2;
    Line coarse = *this;
    coarse.cells = (cells + 1) / 2;
    coarse.spacing = (centre(cells) - spacing / 2 - start) / coarse.cells;
    coarse.first = start + coarse.spacing / 2;
    coarse.has_point_on_fold = false;
    return coarse;
  }

  // Follows the finer line's cuts, but merges neighbouring parts until they have `fewest` cells on average.
  void share_like(const Line& fine, int fewest) {
    while (gathered < parts() && std::int64_t{cells} * gathered < std::int64_t{fewest} * parts()) gathered *= 2;
    for (int part = 0; part <= parts(); ++part) {
      const int cut = fine.cuts[std::min((part + gathered - 1) / gathered * gathered, parts())];
      cuts[part] = static_cast<int>(std::int64_t{cut} * cells / fine.cells);
    }
  }
};

struct Mesh {
  static constexpr int most_for_direct_solve = 64;
  static constexpr int fewest_per_rank = 6;  // along an axis

  std::array<Line, 3> lines;
  Index3 part;  // this rank's

  Mesh(const blackthorn::Grid& grid, const blackthorn::Decomposition& decomposition)
      : lines{}, part(decomposition.part_of(decomposition.rank)) {
    for (int axis = 0; axis < 3; ++axis) {
      const blackthorn::Axis& along = grid.axes[axis];
      const double first = along.coordinate(grid.ghost_width);
      lines[axis] = {.cells = grid.interior().extent(axis),
                     .first = first,
                     .spacing = along.spacing,
                     .lower = along.lower,
                     .upper = along.upper,
                     .has_point_on_fold = grid.is_folded(axis) && first < along.spacing / 4,
                     .cuts = decomposition.cuts[axis]};
      for (int& cut : lines[axis].cuts) cut -= grid.ghost_width;
    }
  }

  std::int64_t cells() const { return std::int64_t{lines[0].cells} * lines[1].cells * lines[2].cells; }
  int rank_at(const Index3& any) const { return any[0] + lines[0].parts() * (any[1] + lines[1].parts() * any[2]); }

  // The turns about z that give the ghosts their values. The first is the identity.
  std::vector<Symmetry> turns() const {
    if (lines[1].is_rotated()) return {{}, {{-1, -1, 1}}, {{-1, 1, 1}, true}, {{1, -1, 1}, true}};
    if (lines[0].is_rotated()) return {{}, {{-1, -1, 1}}};
    return {Symmetry{}};
  }

  // Each rank's cells, with `margin` more on every side.
  Boxes owned(int margin = 0) const {
    Boxes boxes;
    for (int axis = 0; axis < 3; ++axis) {
      const std::vector<int>& cuts = lines[axis].cuts;
      for (int n = 0; n < lines[axis].parts(); ++n)
        boxes[axis].push_back(cuts[n] < cuts[n + 1] ? Range{cuts[n] - margin, cuts[n + 1] + margin} : Range{});
    }
    return boxes;
  }
  Box mine(int margin = 0) const { return box_of(owned(margin), part); }

  // Only the axes with the narrowest cells are halved, since the smoother works well only along those. Under a
  // quarter turn x and y are alike, and so they stay.
  Mesh coarsened() const {
    double narrowest = std::numeric_limits<double>::infinity();
    for (const Line& line : lines)
      if (line.cells > 1) narrowest = std::min(narrowest, line.spacing);
    Mesh coarse = *this;
    for (Line& line : coarse.lines)
      if (line.cells > 1 && line.spacing < 1.45 * narrowest) line = line.halved();
    const int fewest = coarse.cells() <= most_for_direct_solve ? most_for_direct_solve : fewest_per_rank;
    for (int axis = 0; axis < 3; ++axis) coarse.lines[axis].share_like(lines[axis], fewest);
    return coarse;
  }
};

inline void for_each_row(const Box& box, const auto& body) {
  for (int k = box.begin[2]; k < box.end[2]; ++k)
    for (int j = box.begin[1]; j < box.end[1]; ++j) body(Index3{box.begin[0], j, k});
}

inline void for_each_cell(const Box& box, const auto& body) {
  for_each_row(box, [&](Index3 cell) {
    for (; cell[0] < box.end[0]; ++cell[0]) body(cell);
  });
}

}  // namespace Multigrid
