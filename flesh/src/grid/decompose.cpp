#include "grid/decompose.hpp"

#include <unistd.h>

#include <tuple>

namespace blackthorn {

namespace {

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

// Parts as wide as the ghosts are preferred. A rank may be left without points, but the outer boundary needs owners.
Index3 best_parts(const Grid& grid, int ranks) {
  const auto flaw_of = [&](int axis, int parts) {
    const int extent = grid.interior().extent(axis);
    return extent / parts >= grid.ghost_width ? 0 : extent > 1 ? 1 : 2;
  };
  std::tuple<int, double, Index3> best{3, 0, {}};
  for (int x = 1; x <= ranks; ++x)
    for (int y = 1; ranks % x == 0 && y <= ranks / x; ++y)
      if (const Index3 parts{x, y, ranks / x / y}; ranks / x % y == 0)
        best = std::min(best,
                        {std::max({flaw_of(0, x), flaw_of(1, y), flaw_of(2, parts[2])}), cost_of(grid, parts), parts});
  return std::get<Index3>(best);
}

}  // namespace

Decomposition decompose(const Grid& grid, int ranks, int rank, Packing packing) {
  const Index3 parts = best_parts(grid, ranks);
  const Box whole = grid.interior();
  Decomposition result;
  result.rank = rank;
  for (int axis = 0; axis < 3; ++axis) {
    std::vector<int>& cuts = result.cuts[axis] =
        even_cuts(whole.begin[axis], whole.end[axis], std::min(parts[axis], whole.extent(axis)));
    const int last_start = cuts.end()[-2];
    cuts.insert(cuts.end() - 1, parts[axis] + 1 - cuts.size(), last_start);
  }
  result.interior = result.all = result.stored = result.interior_of(rank);
  if (!result.interior.empty()) {
    result.all = grid.with_boundary(result.interior);
    result.stored = result.interior.grown(grid.ghost_width);
  }
  result.layout = layout_of(result.stored, grid.ghost_width, packing);
  return result;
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
