#include "refinement/blocks.hpp"

#include <fmt/format.h>

#include <cmath>

#include "grid/memory.hpp"

namespace blackthorn {

namespace {

// Four cells become one batch of eight points.
constexpr int batch_cells = 4;

// The edges of blocks along an axis. An anchor in the middle of a cell has that cell as a block of its own.
struct Edges {
  double anchor;
  int size;

  double above(double position) const { return anchor + distance_above(position - anchor); }
  double below(double position) const { return anchor - distance_above(anchor - position); }

 private:
  double distance_above(double distance) const {
    // Round-off in a radius must not add a block.
    constexpr double slack = 1e-6;
    const double nearest = anchor - std::floor(anchor);
    const double on_lower_side = size * std::ceil((distance + nearest) / size - slack) - nearest;
    if (on_lower_side <= -nearest) return on_lower_side;
    return nearest + size * std::max(0.0, std::ceil((distance - nearest) / size - slack));
  }
};

// Before any count of its points can overflow.
void refuse_if_immense(int level, const Box& cells) {
  const double points = 8.0 * cells.extent(0) * cells.extent(1) * cells.extent(2);
  if (points > 1e15)
    throw InputError(fmt::format("level {} would have {:.3g} points, and need {} of memory for each grid function",
                                 level, points, format_bytes(points * sizeof(double))));
}

}  // namespace

Blocks::Blocks(const Geometry& geometry) : geometry_(geometry), symmetries_(symmetries_of(geometry.grid(0))) {
  size_.fill(is_tight() ? geometry.box_step() / 2 : std::max(batch_cells, (geometry.nesting_margin() + 1) / 2 * 2));
  for (int axis = 0; axis < 3; ++axis) {
    if (is_tight() || !geometry.grid(0).is_periodic(axis)) continue;
    const int period = geometry.cells(0, axis);
    size_[axis] = std::min(size_[axis], period);
    while (period % size_[axis] != 0) ++size_[axis];
  }
}

// Without a box step, blocks start at the first cell, unless that makes them lopsided on an axis that is symmetric.
double Blocks::anchor_of(int level, int axis, int size) const {
  const double twice_origin = 2 * geometry_.cell_position(level, axis, 0), nearest = std::round(twice_origin);
  const int cells = geometry_.cells(level, axis);
  if (!(std::abs(twice_origin - nearest) < 1e-6 && nearest >= 0 && nearest <= 2.0 * cells)) return 0;
  const bool is_symmetric = nearest == cells || geometry_.grid(0).is_periodic(axis);
  return is_tight() || (is_symmetric && std::fmod(nearest, size) != 0) ? nearest / 2 : 0;
}

// In the space that the grid stands for, so that every image is rounded alike.
std::pair<double, double> Blocks::rounded(int level, int axis, double lower, double upper, int size) const {
  const Edges edges{anchor_of(level, axis, size), size};
  double first = edges.below(lower), end = edges.above(upper);
  if (first == end) {
    first = edges.below(first - 0.5);
    end = edges.above(end + 0.5);
  }
  const Grid& grid = geometry_.grid(level);
  const int upper_face = geometry_.cells(level, axis), lower_face = grid.is_folded(axis) ? -upper_face : 0;
  if (grid.is_periodic(axis) || first >= upper_face || end <= lower_face) return {first, end};
  // Beside an outer face, the stencils of the next level lie all on one side.
  const int thinnest = is_tight() ? geometry_.half_stencil() : size;
  return {end >= upper_face ? std::min(first, edges.below(upper_face - thinnest)) : first,
          first <= lower_face ? std::max(end, edges.above(lower_face + thinnest)) : end};
}

std::vector<std::pair<int, int>> Blocks::within_grid(int level, int axis, double first, double end) const {
  const int cells = geometry_.cells(level, axis);
  const auto inside = [&](double position) { return static_cast<int>(std::clamp<double>(position, 0, cells)); };
  if (!geometry_.grid(level).is_periodic(axis)) return {{inside(first), inside(end)}};
  // One block of a very short period would be too thin a margin.
  if (!(end - first < cells) || (!is_tight() && size_[axis] < geometry_.nesting_margin())) return {{0, cells}};
  const double start = first - cells * std::floor(first / cells), stop = start + (end - first);
  return {{inside(start), inside(stop)}, {0, inside(stop - cells)}};
}

void Blocks::add_rounded(int level, Extent extent, int least_size, Boxes& cells) const {
  for (int axis = 0; axis < 3; ++axis)
    std::tie(extent.lower[axis], extent.upper[axis]) =
        rounded(level, axis, extent.lower[axis], extent.upper[axis],
                is_tight() ? std::max(size_[axis], least_size) : size_[axis]);
  for (const Symmetry& symmetry : symmetries_) {
    std::array<std::vector<std::pair<int, int>>, 3> along;
    for (int axis = 0; axis < 3; ++axis) {
      const double first = extent.lower[symmetry.source_axis(axis)], end = extent.upper[symmetry.source_axis(axis)];
      const double mirror = std::round(2 * geometry_.cell_position(level, axis, 0));
      along[axis] = symmetry.sign[axis] > 0 ? within_grid(level, axis, first, end)
                                            : within_grid(level, axis, mirror - end, mirror - first);
    }
    for (const auto& x : along[0])
      for (const auto& y : along[1])
        for (const auto& z : along[2]) {
          const Box box{{x.first, y.first, z.first}, {x.second, y.second, z.second}};
          refuse_if_immense(level + 1, box);
          if (!box.empty() && (cells.empty() || cells.back() != box)) cells.push_back(box);
        }
  }
}

Boxes Blocks::covering(int level, const Real3& lower, const Real3& upper) const {
  Extent extent{};
  for (int axis = 0; axis < 3; ++axis) {
    extent.lower[axis] = geometry_.cell_position(level - 1, axis, lower[axis]);
    extent.upper[axis] = geometry_.cell_position(level - 1, axis, upper[axis]);
  }
  Boxes cells;
  add_rounded(level - 1, extent, 1, cells);
  return cells;
}

Boxes Blocks::covering_points(int level, std::span<const Box> points) const {
  Boxes cells;
  for (const Box& box : points) {
    if (box.empty()) continue;
    Extent extent{};
    for (int axis = 0; axis < 3; ++axis) {
      const double start = geometry_.grid(0).ghost_width - (geometry_.is_vertex_centred(axis) ? 0 : 0.5);
      extent.lower[axis] = box.begin[axis] - start;
      extent.upper[axis] = box.end[axis] - 1 - start;
    }
    add_rounded(level - 1, extent, batch_cells, cells);
  }
  return united(cells);
}

Boxes Blocks::nesting(int level, const Boxes& refined) const {
  Boxes cells;
  for (const Box& box : refined) {
    Extent extent{};
    for (int axis = 0; axis < 3; ++axis) {
      const int margin = is_tight() ? geometry_.nesting_margin() : size_[axis];
      extent.lower[axis] = (box.begin[axis] - margin) / 2.0;
      extent.upper[axis] = (box.end[axis] + margin) / 2.0;
    }
    add_rounded(level - 1, extent, 1, cells);
  }
  return cells;
}

Boxes Blocks::points_of(int level, const Boxes& cells) const {
  const Grid& grid = geometry_.grid(level);
  const std::vector<Image> images = geometry_.images(level);
  Boxes points;
  for (Box box : cells) {
    for (int axis = 0; axis < 3; ++axis)
      box = box.with(axis, grid.ghost_width + 2 * box.begin[axis],
                     grid.ghost_width + 2 * box.end[axis] + (geometry_.is_vertex_centred(axis) ? 1 : 0));
    // The last vertex of a period is the first, and a turn takes one half of its plane to the other.
    for (const Image& image : images) points.push_back(image.unbounded().of(box));
  }
  return united(within(points, grid.interior()));
}

}  // namespace blackthorn
