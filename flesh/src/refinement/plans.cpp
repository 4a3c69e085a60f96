#include "refinement/plans.hpp"

#include <cmath>

namespace blackthorn {

namespace {

// The coarse points that lie at a fine point of a box, or just after one.
Box coarse_points_at(const Rules& restriction, Box box) {
  for (int axis = 0; axis < 3; ++axis) {
    const AxisRule& rule = restriction[axis];
    const auto first_from = [&](int fine) { return static_cast<int>(std::ceil((fine - rule.offset) / rule.scale)); };
    box = box.with(axis, first_from(box.begin[axis]), first_from(box.end[axis]));
  }
  return box;
}

// The coarse points whose stencils read some of a fine box.
Box coarse_points_reading(const Rules& restriction, const Box& box, int reach) {
  Box readers = coarse_points_at(restriction, box.grown(reach));
  for (int axis = 0; axis < 3; ++axis) {
    const auto reads = [&](int index) {
      const auto [first, count] = restriction[axis].stencil(index);
      return first < box.end[axis] && first + count > box.begin[axis];
    };
    while (readers.extent(axis) > 0 && !reads(readers.begin[axis])) ++readers.begin[axis];
    while (readers.extent(axis) > 0 && !reads(readers.end[axis] - 1)) --readers.end[axis];
  }
  return readers;
}

}  // namespace

Transfer plan_ghost_copies(const Geometry& geometry, const Shape& shape, int rank) {
  std::vector<Piece> ghosts;
  for (const Component& component : shape.components())
    for (const Box& box : without({component.stored}, {component.all}))
      ghosts.push_back({component.rank, box, component.layout});
  return {pieces_of(shape), ghosts, geometry.images(shape.level()), rank};
}

Resampler plan_ghost_prolongation(const Geometry& geometry, const Shape& coarse, const Shape& fine, bool has_boundary,
                                  int rank) {
  std::vector<Resampler::Target> targets;
  for (const Box& slab : fine.lacking(fine.grid().ghost_width)) {
    Index3 thinnest_first{0, 1, 2};
    std::ranges::stable_sort(thinnest_first, {}, [&](int axis) { return slab.extent(axis); });
    // Along x the loops are least efficient, so that axis comes while there are few points.
    if (thinnest_first[2] == 0) std::swap(thinnest_first[1], thinnest_first[2]);
    for (const Component& component : fine.components())
      if (const Box box = intersection(slab, component.stored); !box.empty())
        targets.push_back({{component.rank, box, component.layout}, thinnest_first});
  }
  return {geometry.prolongation(fine.level(), has_boundary),
          coarse,
          geometry.images(coarse.level()),
          targets,
          rank,
          Resampler::Reading::gathered};
}

Resampler plan_new_points(const Geometry& geometry, const Shape& coarse, const Shape* before, const Shape& fine,
                          bool has_boundary, int rank) {
  std::vector<Resampler::Target> targets;
  for (const Component& component : fine.components())
    for (const Box& box :
         without({has_boundary ? component.all : component.interior}, before != nullptr ? before->held() : Boxes{}))
      targets.push_back({{component.rank, box, component.layout}});
  return {geometry.prolongation(fine.level(), has_boundary),
          coarse,
          geometry.images(coarse.level()),
          targets,
          rank,
          Resampler::Reading::in_place};
}

Restriction::Restriction(const Geometry& geometry, const Shape& coarse, const Shape& fine, int rank) {
  const Rules rules = geometry.restriction(fine.level());
  const int reach = rules[0].degree + 1;
  Boxes incomplete;
  for (const Box& box : fine.lacking(reach)) incomplete.push_back(coarse_points_reading(rules, box, reach));

  std::vector<Resampler::Target> targets;
  std::vector<Piece> results;
  for (const Component& component : fine.components())
    for (const Box& box : united(without({coarse_points_at(rules, component.interior)}, incomplete))) {
      results.push_back({component.rank, box, dense_layout(box, static_cast<std::ptrdiff_t>(length_))});
      targets.push_back({results.back(), {2, 1, 0}});
      if (component.rank == rank) length_ += box.size();
    }
  resampler_.emplace(rules, fine, geometry.images(fine.level()), targets, rank, Resampler::Reading::in_place);
  delivery_ = Transfer(results, pieces_of(coarse), std::array{geometry.images(coarse.level())[0]}, rank);
}

void Restriction::run(std::span<const Cargo> cargo, std::vector<double>& results, Workspace& space) const {
  results.resize(std::max(results.size(), cargo.size() * length_));
  std::vector<Cargo> computed, delivered;
  for (const Cargo& field : cargo) {
    double* own = results.data() + computed.size() * length_;
    computed.push_back({field.from, own, field.parity});
    delivered.push_back({own, field.to, field.parity});
  }
  resampler_->run(computed, space);
  delivery_.run(delivered, space.mail);
}

}  // namespace blackthorn
