#include "grid/decompose.hpp"

#include <unistd.h>

#include <limits>

namespace blackthorn {

namespace {

constexpr int cache_line = 8;  // doubles; also the widest batch

int divide_up(int a, int b) { return (a + b - 1) / b; }

std::vector<int> even_cuts(int begin, int end, int parts) {
  std::vector<int> cuts;
  for (int n = 0; n <= parts; ++n) cuts.push_back(begin + static_cast<int>(Int{end - begin} * n / parts));
  return cuts;
}

// The largest rank's work: whole batches along x, and ghost faces, of which those across x are strided and dearer.
double cost_of(const Grid& grid, const Index3& parts) {
  Real3 size{};
  for (int axis = 0; axis < 3; ++axis) size[axis] = divide_up(grid.interior().extent(axis), parts[axis]);
  constexpr Real3 face_weight{1.5, 0.51, 0.5};
  double cost = divide_up(static_cast<int>(size[0]), cache_line) * cache_line * size[1] * size[2];
  for (int axis = 0; axis < 3; ++axis)
    cost += face_weight[axis] * std::min(parts[axis] - 1, 2) * grid.ghost_width * size[(axis + 1) % 3] *
            size[(axis + 2) % 3];
  return cost;
}

std::optional<Index3> best_parts(const Grid& grid, int ranks) {
  const auto fits = [&](int axis, int parts) { return grid.interior().extent(axis) / parts >= grid.ghost_width; };
  std::optional<Index3> best;
  for (int x = 1; x <= ranks && fits(0, x); ++x) {
    if (ranks % x != 0) continue;
    for (int y = 1; y <= ranks / x && fits(1, y); ++y) {
      const Index3 parts{x, y, ranks / x / y};
      if (ranks / x % y == 0 && fits(2, parts[2]) && (!best || cost_of(grid, parts) < cost_of(grid, *best)))
        best = parts;
    }
  }
  return best;
}

// Each row's first interior point starts a cache line. Its ghosts lie in the padding of the row before.
Layout layout_of(const Box& stored, int ghost_width, Packing packing) {
  Layout layout;
  if (packing == Packing::dense) {
    layout.stride = {1, stored.extent(0), std::ptrdiff_t{stored.extent(0)} * stored.extent(1)};
  } else {
    const std::ptrdiff_t lines = divide_up(stored.extent(0), cache_line);
    // Rows whose length is near a power of two would share a few cache sets.
    layout.stride[1] = (lines % 8 == 0 ? lines + 1 : lines) * cache_line;
    // An odd number of cache lines keeps a stencil's planes out of one cache set.
    layout.stride[2] = (layout.stride[1] / cache_line * stored.extent(1) | 1) * cache_line;
  }
  layout.origin = 2 * cache_line - ghost_width - layout.offset(stored.begin);
  return layout;
}

}  // namespace

std::optional<Decomposition> decompose(const Grid& grid, int ranks, int rank, Packing packing) {
  const auto parts = best_parts(grid, ranks);
  if (!parts) return std::nullopt;
  Decomposition result;
  result.rank = rank;
  for (int axis = 0; axis < 3; ++axis)
    result.cuts[axis] = even_cuts(grid.interior().begin[axis], grid.interior().end[axis], (*parts)[axis]);
  result.interior = result.interior_of(rank);
  result.all = grid.with_boundary(result.interior);
  result.stored = result.interior.grown(grid.ghost_width);
  result.layout = layout_of(result.stored, grid.ghost_width, packing);
  return result;
}

std::size_t lay_out(std::span<Component> components, int ghost_width, Packing packing) {
  std::ptrdiff_t lines = 0;
  for (Component& component : components) {
    component.layout = layout_of(component.stored, ghost_width, packing);
    component.layout.origin += lines * cache_line;
    // Room for the batches that overhang the first and last rows.
    lines += (component.layout.stride[2] * component.stored.extent(2) + cache_line - 1) / cache_line + 5;
  }
  // Odd, for the same reason as the planes.
  return (lines | 1) * cache_line;
}

std::vector<PatchBoxes> make_patches(const Grid& grid, const Box& box, int least_depth) {
  // Three planes of this many points, for some fifty fields, fit a level-2 cache of 1 MB.
  // Wide stencils or a smaller cache leave no hope of that, and more rows then share the neighbours beside the patch.
  static const bool has_small_cache = sysconf(_SC_LEVEL2_CACHE_SIZE) < (1 << 20);
  const int points_per_plane = (grid.ghost_width > 1 || has_small_cache) && least_depth <= 1 ? 1152 : 576;
  constexpr int fewest_rows = 4;
  const int rows = std::min(box.extent(1), std::max({points_per_plane / box.extent(0), fewest_rows, least_depth}));
  const int planes = std::min(box.extent(2), std::max({points_per_plane / (box.extent(0) * rows), least_depth, 1}));
  const auto bands = even_cuts(box.begin[1], box.end[1], divide_up(box.extent(1), rows));
  const auto slabs = even_cuts(box.begin[2], box.end[2], divide_up(box.extent(2), planes));

  std::vector<PatchBoxes> patches;
  for (std::size_t band = 0; band + 1 < bands.size(); ++band)
    for (std::size_t slab = 0; slab + 1 < slabs.size(); ++slab) {
      const Box interior = box.with(1, bands[band], bands[band + 1]).with(2, slabs[slab], slabs[slab + 1]);
      patches.push_back({interior, grid.with_boundary(interior)});
    }
  return patches;
}

}  // namespace blackthorn
