#include "refinement/shape.hpp"

namespace blackthorn {

namespace {

const BoxIndex& remembered(std::map<Centring, BoxIndex>& known, const Centring& centring, const auto& work_out) {
  const auto found = known.find(centring);
  return found != known.end() ? found->second : known.emplace(centring, work_out()).first->second;
}

}  // namespace

Shape::Shape(const Geometry& geometry, const Decomposition& decomposition)
    : Shape(geometry, 0, {geometry.grid(0).interior()}, Partition(geometry.grid(0), decomposition),
            decomposition.ranks(), decomposition.rank) {}

Shape::Shape(const Geometry& geometry, int level, const Boxes& boxes, int ranks, int rank)
    : Shape(geometry, level, boxes, Partition(geometry.grid(level), boxes, ranks), ranks, rank) {}

Shape::Shape(const Geometry& geometry, int level, Boxes boxes, Partition partition, int ranks, int rank)
    : geometry_(&geometry),
      level_(level),
      ranks_(ranks),
      rank_(rank),
      boxes_(std::move(boxes)),
      partition_(std::move(partition)),
      own_components_(components_of(rank)),
      held_points_(with_images({})) {}

const Shape::Portion& Shape::portion_of(int rank) const {
  const auto [place, is_new] = portions_.try_emplace(rank);
  Portion& portion = place->second;
  if (!is_new) return portion;
  for (const Box& box : partition_.boxes_of(rank))
    portion.components.push_back({rank, box, grid().with_boundary(box), box.grown(grid().ghost_width), {}});
  portion.field_length = lay_out(portion.components, grid().ghost_width, geometry_->packing());
  return portion;
}

const std::vector<Component>& Shape::components() const {
  std::call_once(has_components_, [&] {
    for (int rank = 0; rank < ranks_; ++rank) std::ranges::copy(components_of(rank), std::back_inserter(components_));
  });
  return components_;
}

Boxes Shape::with_boundary() const {
  Boxes all;
  for (const Box& box : boxes_) all.push_back(grid().with_boundary(box));
  return all;
}

const BoxIndex& Shape::rim(const Centring& centring) const {
  return remembered(rims_, centring, [&] {
    if (centring.is_at_points()) return BoxIndex();
    Boxes ghosts = without({grid().all()}, {geometry_->images(level_, centring)[0].of(grid().all())});
    for (Box cells : lacking(1)) {
      for (int axis = 0; axis < 3; ++axis) cells.end[axis] += centring.is_staggered[axis] ? 1 : 0;
      ghosts.push_back(cells);
    }
    const BoxIndex own(with_boundary());
    Boxes rim;
    for (const Box& box : ghosts) std::ranges::copy(own.within(box), std::back_inserter(rim));
    return BoxIndex(united(rim));
  });
}

Holdings Shape::holdings(const Centring& centring) const {
  const auto of_rank = [this, centring](int rank) {
    std::vector<Piece> pieces;
    for (const Component& part : components_of(rank))
      for (const Box& box : rim(centring).outside({part.all})) pieces.push_back({box, part.layout});
    return pieces;
  };
  return {of_rank, [this](const Box& points) { return ranks_near(points); }};
}

BoxIndex Shape::with_images(const Centring& centring) const {
  const Boxes straight = rim(centring).outside(with_boundary());
  const Boxes swapped = grid().is_rotated(1) ? rim(centring.with_x_and_y_swapped()).outside(with_boundary()) : Boxes{};
  Boxes images;
  for (const Image& image : geometry_->images(level_, centring))
    for (const Box& box : image.symmetry.swaps ? swapped : straight) images.push_back(image.of(box));
  return BoxIndex(within(images, grid().interior().grown(geometry_->reach())));
}

const BoxIndex& Shape::held(const Centring& centring) const {
  return centring.is_at_points() ? held_points_ : remembered(held_, centring, [&] { return with_images(centring); });
}

Boxes Shape::lacking(int distance, const Centring& centring) const {
  Box limits = grid().interior().grown(distance);
  for (int axis = 0; axis < 3; ++axis) {
    if (grid().axes[axis].lower == Face::outer) limits.begin[axis] = 0;
    if (grid().axes[axis].upper == Face::outer) limits.end[axis] = grid().axes[axis].points;
  }
  Boxes near;
  for (const Box& box : with_boundary()) near.push_back(intersection(box.grown(distance), limits));
  return united(held(centring).outside(united(near)));
}

const BoxIndex& Shape::interpolated_ghosts(const Centring& centring) const {
  return remembered(interpolated_ghosts_, centring, [&] { return BoxIndex(lacking(grid().ghost_width, centring)); });
}

}  // namespace blackthorn
