#include "refinement/geometry.hpp"

#include <cmath>

namespace blackthorn {

AxisRule::Range AxisRule::stencil(int index) const {
  if (is_of_differences) {
    const Range lower = of_sums().stencil(index), upper = of_sums().stencil(index + 1);
    const int first = std::min(lower.first, upper.first);
    return {first, std::max(lower.first + lower.count, upper.first + upper.count) - 1 - first};
  }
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

Box Rules::readers_of(const Box& sources) const {
  // Beside an outer face a stencil lies all on one side, and from the outer boundary it reaches further still.
  constexpr int widest_boundary = 8;
  const int degree = std::max({(*this)[0].degree, (*this)[1].degree, (*this)[2].degree});
  Box readers = points_at(sources.grown(degree + 1 + widest_boundary));
  for (int axis = 0; axis < 3; ++axis) {
    const auto reads = [&](int index) {
      const auto [first, count] = (*this)[axis].stencil(index);
      return first < sources.end[axis] && first + count > sources.begin[axis];
    };
    while (readers.extent(axis) > 0 && !reads(readers.begin[axis])) ++readers.begin[axis];
    while (readers.extent(axis) > 0 && !reads(readers.end[axis] - 1)) --readers.end[axis];
  }
  return readers;
}

Box Rules::points_at(Box sources) const {
  for (int axis = 0; axis < 3; ++axis) {
    const AxisRule& rule = (*this)[axis];
    const auto first_from = [&](int source) {
      return static_cast<int>(std::ceil((source - rule.offset) / rule.scale));
    };
    sources = sources.with(axis, first_from(sources.begin[axis]), first_from(sources.end[axis]));
  }
  return sources;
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
    vertices_[axis] = base.is_folded(axis) ? on_zero : settings_.vertices.value_or(on_zero);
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

int Geometry::nesting_margin() const { return grids_[0].ghost_width / 2 + half_stencil(); }

AxisRule Geometry::rule(int axis, const Grid& source, const Kind& kind, double scale) const {
  using enum ccl::TransferOperator;
  const bool is_prolongation = scale < 1, is_mimetic = is_prolongation && kind.transfer == mimetic;
  const bool is_staggered = kind.centring.is_staggered[axis] || is_mimetic;
  // The index of a place that is the same on all levels.
  const double start = source.ghost_width - (vertices_[axis] ? 0 : 0.5) + (is_staggered ? 0.5 : 0);
  const Box valid = kind.has_boundary ? source.all() : source.interior();
  // The first staggered value has no counterpart at the other end, and so no image under a half turn.
  AxisRule rule{scale, (1 - scale) * start, 1, std::max(valid.begin[axis], is_staggered ? 1 : 0), valid.end[axis]};
  if (kind.transfer == polynomial) rule.degree = settings_.degree;
  if (is_prolongation && kind.transfer == conservative) {
    rule.is_limited = true;
    rule.degree = vertices_[axis] == is_staggered ? 2 : 3;
  }
  if (is_mimetic) {
    rule.is_of_differences = !kind.centring.is_staggered[axis];
    rule.degree = std::max(settings_.degree, 3);
  }
  if (source.axes[axis].lower != Face::outer) rule.low = anywhere.begin[axis];
  if (source.axes[axis].upper != Face::outer) rule.high = anywhere.end[axis];
  return rule;
}

Rules Geometry::prolongation(int fine_level, const Kind& kind) const {
  const Grid& coarse = grid(fine_level - 1);
  return {{rule(0, coarse, kind, 0.5), rule(1, coarse, kind, 0.5), rule(2, coarse, kind, 0.5)}};
}

Rules Geometry::restriction(int fine_level, const Kind& kind) const {
  const Grid& fine = grid(fine_level);
  return {{rule(0, fine, kind, 2), rule(1, fine, kind, 2), rule(2, fine, kind, 2)}};
}

}  // namespace blackthorn
