#include "refinement/neighbourhood.hpp"

#include "grid/rows.hpp"

namespace blackthorn {

namespace {

constexpr Index3 tile_size{8, 2, 2};

// The tiles of an interior that are nearest to the points of a box.
Box tiles_of(Box box, const Box& interior) {
  for (int axis = 0; axis < 3; ++axis) {
    const auto tile = [&](int index) {
      return std::clamp(index - interior.begin[axis], 0, interior.extent(axis) - 1) / tile_size[axis];
    };
    box = box.with(axis, tile(box.begin[axis]), tile(box.end[axis] - 1) + 1);
  }
  return box;
}

}  // namespace

Boxes tiles_near(const Shape& shape, std::span<const Box> boxes, int margin) {
  Boxes sources;
  for (const Image& image : shape.geometry().images(shape.level()))
    for (const Box& box : boxes) sources.push_back(image.source_of(box.grown(margin)));
  sources = within(sources, shape.grid().all());

  Boxes runs;
  for (const Component& component : shape.own_components()) {
    const Box& interior = component.interior;
    const Box tiles = tiles_of(interior, interior);
    const Layout layout = dense_layout(tiles);
    std::vector<char> is_needed(tiles.size());
    for (const Box& own : within(sources, component.all)) {
      const Box needed = tiles_of(own, interior);
      for_each_row(needed, layout,
                   [&](std::ptrdiff_t row, const Index3&) { std::fill_n(&is_needed[row], needed.extent(0), 1); });
    }

    for_each_row(tiles, layout, [&](std::ptrdiff_t row, Index3 tile) {
      for (; tile[0] < tiles.end[0]; ++tile[0]) {
        if (is_needed[row + tile[0]] == 0) continue;
        Box box;
        for (int axis = 0; axis < 3; ++axis) {
          const int first = interior.begin[axis] + tile[axis] * tile_size[axis];
          box = box.with(axis, first, std::min(first + tile_size[axis], interior.end[axis]));
        }
        if (tile[0] > 0 && is_needed[row + tile[0] - 1] != 0)
          runs.back().end[0] = box.end[0];
        else
          runs.push_back(box);
      }
    });
  }
  return runs;
}

}  // namespace blackthorn
