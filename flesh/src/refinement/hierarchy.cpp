#include "refinement/hierarchy.hpp"

#include <fmt/format.h>

#include <blackthorn/errors.hpp>
#include <cmath>
#include <utility>

#include "refinement/blocks.hpp"

namespace blackthorn {

void Hierarchy::set_base(const Grid& grid, const Decomposition& decomposition) {
  geometry_.set_base(grid);
  ranks_ = decomposition.ranks();
  rank_ = decomposition.rank;
  shapes_ = {std::make_shared<Shape>(geometry_, decomposition)};
}

Int Hierarchy::points() const {
  Int points = 0;
  for (const auto& shape : shapes_) points += points_in(shape->boxes());
  return points;
}

void Hierarchy::check_level(int level) const {
  if (level < 0 || level >= geometry_.max_levels())
    throw InputError(fmt::format("a thorn asks for refinement level {}, but driver::max_refinement_levels is {}", level,
                                 geometry_.max_levels()));
}

void Hierarchy::request(int level, const Real3& lower, const Real3& upper) {
  check_level(level);
  for (int axis = 0; axis < 3; ++axis)
    if (!(lower[axis] <= upper[axis]) || !std::isfinite(upper[axis] - lower[axis]))
      throw std::invalid_argument(fmt::format("a thorn asks to refine from {} = {} to {} on level {}", "xyz"[axis],
                                              lower[axis], upper[axis], level));
  if (level > 0) requests_.push_back({level, lower, upper});
}

void Hierarchy::request_over(int level, std::span<const Box> own_coarser_points, const Ranks& ranks) {
  check_level(level);
  if (level == 0) return;
  std::ranges::copy(ranks.gather(Blocks(geometry_).covering_points(level, own_coarser_points)),
                    std::back_inserter(wanted_cells_[level]));
}

Hierarchy::Shapes Hierarchy::take_requests() {
  const Blocks blocks(geometry_);
  std::vector<Boxes> wanted = std::exchange(wanted_cells_, std::vector<Boxes>(geometry_.max_levels()));
  for (const auto& [level, lower, upper] : std::exchange(requests_, {}))
    std::ranges::copy(blocks.covering(level, lower, upper), std::back_inserter(wanted[level]));
  if (wanted == last_cells_) return shapes_of(last_boxes_);

  last_cells_ = wanted;
  while (wanted.size() > 1 && wanted.back().empty()) wanted.pop_back();
  last_boxes_.assign(wanted.size(), shapes_[0]->boxes());
  for (int level = static_cast<int>(wanted.size()) - 1; level > 0; --level) {
    const Boxes cells = united(wanted[level]);
    last_boxes_[level] = blocks.points_of(level, cells);
    if (level > 1) std::ranges::copy(blocks.nesting(level - 1, cells), std::back_inserter(wanted[level - 1]));
  }
  return shapes_of(last_boxes_);
}

Hierarchy::Shapes Hierarchy::shapes_of(std::span<const Boxes> boxes) const {
  Shapes shapes{shapes_[0]};
  for (int level = 1; level < std::ssize(boxes); ++level)
    shapes.push_back(level < count() && shapes_[level]->boxes() == boxes[level]
                         ? shapes_[level]
                         : std::make_shared<Shape>(geometry_, level, boxes[level], ranks_, rank_));
  return shapes;
}

int Hierarchy::finest_at(const Real3& position) const {
  const Real3 image = folded(geometry_.grid(0), position);
  for (int level = count() - 1; level > 0; --level) {
    const Grid& grid = geometry_.grid(level);
    Box corners;
    for (int axis = 0; axis < 3; ++axis) {
      const double cells = geometry_.cells(level, axis);
      double place = geometry_.cell_position(level, axis, image[axis]);
      if (grid.is_periodic(axis)) place -= cells * std::floor(place / cells);
      if (!(place >= 0 && place <= cells)) return 0;
      const int first = grid.ghost_width + static_cast<int>(std::min(place, cells - 1));
      corners = corners.with(axis, first, first + (geometry_.is_vertex_centred(axis) ? 2 : 1));
    }
    if (shapes_[level]->holds(corners)) return level;
  }
  return 0;
}

}  // namespace blackthorn
