#include "refinement/geometry.hpp"

#include <cmath>

namespace blackthorn {

namespace {

constexpr int largest_index = 1 << 28;

}  // namespace

Box Image::of(Box box) const {
  for (int axis = 0; axis < 3; ++axis)
    box = sign[axis] > 0 ? box.with(axis, box.begin[axis] + shift[axis], box.end[axis] + shift[axis])
                         : box.with(axis, shift[axis] + 1 - box.end[axis],
                                    std::min(shift[axis] + 1 - box.begin[axis], first_interior));
  return box;
}

Box Image::source_of(Box box) const {
  for (int axis = 0; axis < 3; ++axis)
    box = sign[axis] > 0 ? box.with(axis, box.begin[axis] - shift[axis], box.end[axis] - shift[axis])
                         : box.with(axis, shift[axis] + 1 - std::min(box.end[axis], first_interior),
                                    shift[axis] + 1 - box.begin[axis]);
  return box;
}

AxisRule::Range AxisRule::stencil(int index) const {
  const int below = static_cast<int>(std::floor(position(index)));
  if (below == position(index) && below >= low && below < high) return {below, 1};
  const int count = std::min(degree + 1, high - low);
  return {std::clamp(static_cast<int>(std::floor(position(index) - (degree - 1) / 2.0)), low, high - count), count};
}

Box Rules::source_of(const Box& box) const {
  Box source{{largest_index, largest_index, largest_index}, {-largest_index, -largest_index, -largest_index}};
  for (int axis = 0; axis < 3; ++axis) {
    const int first = box.begin[axis], last = box.end[axis] - 1;
    // The point at an end may be a plain copy, and its neighbour then reads further.
    for (const int index : {first, std::min(first + 1, last), std::max(last - 1, first), last}) {
      const auto [start, count] = (*this)[axis].stencil(index);
      source = source.with(axis, std::min(source.begin[axis], start), std::max(source.end[axis], start + count));
    }
  }
  return source;
}

bool has_point_at_zero(const Axis& axis) {
  const double index = axis.anchor_index - axis.anchor / axis.spacing;
  return std::abs(index - std::round(index)) < 1e-9;
}

int Geometry::most_levels(const Grid& base) {
  const int points = std::max({base.axes[0].points, base.axes[1].points, base.axes[2].points});
  return 1 + std::ilogb(static_cast<double>(largest_index) / points);
}

void Geometry::set_base(const Grid& base) {
  std::ranges::fill(grids_, base);
  const int ghosts = base.ghost_width;
  for (int axis = 0; axis < 3; ++axis) {
    const bool on_zero = has_point_at_zero(base.axes[axis]);
    vertices_[axis] = base.is_reflected(axis) ? on_zero : settings_.vertices.value_or(on_zero);
    const double start = vertices_[axis] ? ghosts : ghosts - 0.5;
    for (int level = 1; level < max_levels(); ++level) {
      Axis& line = grids_[level].axes[axis];
      line.points += cells(level, axis) - cells(0, axis);
      line.spacing = std::ldexp(line.spacing, -level);
      line.anchor_index = start + std::ldexp(line.anchor_index - start, level);
    }
  }
}

int Geometry::cells(int level, int axis) const {
  const bool has_last_vertex = vertices_[axis] && !grids_[0].is_periodic(axis);
  return (grids_[0].interior().extent(axis) - (has_last_vertex ? 1 : 0)) << level;
}

double Geometry::cell_position(int level, int axis, double coordinate) const {
  const Axis& line = grid(level).axes[axis];
  return line.anchor_index + (coordinate - line.anchor) / line.spacing - grid(level).ghost_width +
         (vertices_[axis] ? 0 : 0.5);
}

std::vector<Image> Geometry::images(int level) const {
  const Grid& own = grid(level);
  std::vector<Image> images{{{1, 1, 1}, {}, own.ghost_width}};
  for (int axis = 0; axis < 3; ++axis) {
    const std::vector<Image> so_far = images;
    const auto add = [&](int sign, int shift) {
      for (Image image : so_far) {
        image.sign[axis] = sign;
        image.shift[axis] = shift;
        images.push_back(image);
      }
    };
    if (own.is_reflected(axis)) add(-1, static_cast<int>(std::lround(2 * own.axes[axis].anchor_index)));
    const int period = own.interior().extent(axis);
    for (int shift = period; own.is_periodic(axis) && shift - period < reach(); shift += period) {
      add(1, shift);
      add(1, -shift);
    }
  }
  return images;
}

AxisRule Geometry::rule(int axis, const Grid& source, const Box& valid, double scale) const {
  const double start = vertices_[axis] ? source.ghost_width : source.ghost_width - 0.5;  // the same on all levels
  const bool is_limited = is_conservative_ && scale < 1;
  int degree = is_conservative_ ? 1 : settings_.degree;
  if (is_limited) degree = vertices_[axis] ? 3 : 2;
  return {scale,
          (1 - scale) * start,
          degree,
          source.axes[axis].lower == Face::outer ? valid.begin[axis] : -2 * largest_index,
          source.axes[axis].upper == Face::outer ? valid.end[axis] : 2 * largest_index,
          is_limited};
}

Rules Geometry::prolongation(int fine_level, bool has_boundary) const {
  const Grid& coarse = grid(fine_level - 1);
  const Box valid = has_boundary ? coarse.all() : coarse.interior();
  return {{rule(0, coarse, valid, 0.5), rule(1, coarse, valid, 0.5), rule(2, coarse, valid, 0.5)}};
}

Rules Geometry::restriction(int fine_level) const {
  const Grid& fine = grid(fine_level);
  return {{rule(0, fine, fine.all(), 2), rule(1, fine, fine.all(), 2), rule(2, fine, fine.all(), 2)}};
}

}  // namespace blackthorn
