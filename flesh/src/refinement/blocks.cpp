#include "refinement/blocks.hpp"

#include <cmath>

namespace blackthorn {

Blocks::Blocks(const Geometry& geometry) : geometry_(geometry) {
  // Four cells become one batch of eight points. A balanced forest surrounds each level by one block.
  const int least = std::max(4, (geometry.nesting_margin() + 1) / 2 * 2);
  for (int axis = 0; axis < 3; ++axis) {
    size_[axis] = least;
    if (!geometry.grid(0).is_periodic(axis)) continue;
    const int period = geometry.cells(0, axis);
    size_[axis] = std::min(least, period);
    while (period % size_[axis] != 0) ++size_[axis];
  }
}

int Blocks::count(int level, int axis) const { return (geometry_.cells(level, axis) + size_[axis] - 1) / size_[axis]; }

std::vector<std::pair<int, int>> Blocks::ranges(int level, int axis, double lower, double upper) const {
  const Grid& grid = geometry_.grid(level);
  if (grid.is_reflected(axis) && lower < 0)
    std::tie(lower, upper) = std::pair(std::max(0.0, -upper), std::max(-lower, upper));
  // Round-off in a radius must not add a block.
  constexpr double slack = 1e-6;
  const double first = std::floor(geometry_.cell_position(level, axis, lower) / size_[axis] + slack);
  const double end = std::max(first + 1, std::ceil(geometry_.cell_position(level, axis, upper) / size_[axis] - slack));
  const int blocks = count(level, axis);

  if (grid.is_periodic(axis)) {
    // One block of a very short period would be too thin a margin.
    if (!(end - first < blocks) || size_[axis] < geometry_.nesting_margin()) return {{0, blocks}};
    const int start = static_cast<int>(first - blocks * std::floor(first / blocks));
    const int stop = start + static_cast<int>(end - first);
    return {{start, std::min(stop, blocks)}, {0, std::max(stop - blocks, 0)}};
  }
  if (first >= blocks || end <= 0) return {};
  // A block that the outer boundary cuts short never stands alone.
  const double last_whole = std::max(0, geometry_.cells(level, axis) / size_[axis] - 1);
  return {{static_cast<int>(std::clamp(first, 0.0, last_whole)), static_cast<int>(std::min<double>(end, blocks))}};
}

Boxes Blocks::covering(int level, const Real3& lower, const Real3& upper) const {
  Boxes blocks;
  for (const auto& x : ranges(level - 1, 0, lower[0], upper[0]))
    for (const auto& y : ranges(level - 1, 1, lower[1], upper[1]))
      for (const auto& z : ranges(level - 1, 2, lower[2], upper[2]))
        if (const Box box{{x.first, y.first, z.first}, {x.second, y.second, z.second}}; !box.empty())
          blocks.push_back(box);
  return blocks;
}

Boxes Blocks::points_of(int level, const Boxes& blocks) const {
  const Grid& grid = geometry_.grid(level);
  const Box existing{{}, {count(level - 1, 0), count(level - 1, 1), count(level - 1, 2)}};
  const std::vector<Image> images = geometry_.images(level);
  Boxes points;
  for (Box box : within(blocks, existing)) {
    for (int axis = 0; axis < 3; ++axis)
      box = box.with(axis, grid.ghost_width + 2 * size_[axis] * box.begin[axis],
                     grid.ghost_width + 2 * size_[axis] * box.end[axis] + (geometry_.is_vertex_centred(axis) ? 1 : 0));
    // The last vertex of a period is the first.
    for (const Image& image : images) points.push_back(intersection(image.of(box), grid.interior()));
  }
  return united(within(points, grid.interior()));
}

}  // namespace blackthorn
