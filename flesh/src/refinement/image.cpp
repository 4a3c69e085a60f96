#include "refinement/image.hpp"

#include <cmath>

namespace blackthorn {

Box Image::of(const Box& source) const {
  Box box;
  for (int axis = 0; axis < 3; ++axis) {
    const int first = source.begin[symmetry.source_axis(axis)], end = source.end[symmetry.source_axis(axis)];
    box = symmetry.sign[axis] > 0 ? box.with(axis, first + shift[axis], end + shift[axis])
                                  : box.with(axis, shift[axis] + 1 - end, shift[axis] + 1 - first);
  }
  return intersection(box, region);
}

Box Image::source_of(const Box& target) const {
  const Box supplied = intersection(target, region);
  Box box;
  for (int axis = 0; axis < 3; ++axis) {
    const int first = supplied.begin[axis], end = supplied.end[axis], from = symmetry.source_axis(axis);
    box = symmetry.sign[axis] > 0 ? box.with(from, first - shift[axis], end - shift[axis])
                                  : box.with(from, shift[axis] + 1 - end, shift[axis] + 1 - first);
  }
  return box;
}

Layout Image::seen_from_source(const Layout& target) const {
  Layout layout{{}, target.offset(shift)};
  for (int axis = 0; axis < 3; ++axis)
    layout.stride[symmetry.source_axis(axis)] = symmetry.sign[axis] * target.stride[axis];
  return layout;
}

std::vector<Image> images_of(const Grid& grid, const Centring& centring, int reach) {
  const Grid targets = grid.staggered(centring);
  std::vector<Image> images;
  for (const Symmetry& symmetry : symmetries_of(grid)) {
    Image& image = images.emplace_back(Image{symmetry});
    for (int axis = 0; axis < 3; ++axis) {
      // Axes that change places have the same points, and take their staggering along.
      const double origin = targets.axes[axis].anchor_index;
      const bool is_reversed = symmetry.sign[axis] < 0;
      if (is_reversed) image.shift[axis] = static_cast<int>(std::lround(2 * origin));
      if (grid.is_folded(axis))
        (is_reversed ? image.region.end : image.region.begin)[axis] = static_cast<int>(std::ceil(origin));
    }
  }
  for (int axis = 0; axis < 3; ++axis) {
    const std::vector<Image> so_far = images;
    const int period = grid.interior().extent(axis);
    for (int distance = period; grid.is_periodic(axis) && distance - period < reach; distance += period)
      for (const int shift : {distance, -distance})
        for (Image image : so_far) {
          image.shift[axis] = shift;
          images.push_back(image);
        }
  }
  return images;
}

}  // namespace blackthorn
