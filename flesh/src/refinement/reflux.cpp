#include "refinement/reflux.hpp"

namespace blackthorn {

namespace {

Box moved(const Box& box, int axis, int steps) {
  return box.with(axis, box.begin[axis] + steps, box.end[axis] + steps);
}

// The cells just below a level (side −1) or just above it (side +1), which it lacks.
Boxes cells_outside(const Shape& shape, int axis, int side) {
  const Boxes lacking = shape.lacking(1);
  Boxes outside;
  for (const Box& box : shape.boxes()) {
    const int index = side < 0 ? box.begin[axis] - 1 : box.end[axis];
    std::ranges::copy(within(lacking, box.with(axis, index, index + 1)), std::back_inserter(outside));
  }
  return outside;
}

Box coarse_cells_of(Box box, int ghosts) {
  for (int axis = 0; axis < 3; ++axis)
    box = box.with(axis, ghosts + ((box.begin[axis] - ghosts) >> 1), ghosts + ((box.end[axis] - ghosts + 1) >> 1));
  return box;
}

Box fine_faces_of(Box faces, int normal, int ghosts) {
  for (int axis = 0; axis < 3; ++axis) {
    const int begin = 2 * faces.begin[axis] - ghosts;
    faces = faces.with(axis, begin, axis == normal ? begin + 1 : 2 * faces.end[axis] - ghosts);
  }
  return faces;
}

// A seam is never mirrored: the level holds what lies across a symmetry plane.
std::vector<Image> periodic_images(const Geometry& geometry, int level) {
  std::vector<Image> images = geometry.images(level);
  std::erase_if(images, [](const Image& image) { return image.sign != Index3{1, 1, 1}; });
  return images;
}

// Gives each box its own stretch of one buffer, if it is on this rank.
struct Arrangement {
  int rank;
  std::size_t length = 0;

  Piece add(int owner, const Box& box) {
    const Piece piece{owner, box, dense_layout(box, static_cast<std::ptrdiff_t>(length))};
    if (owner == rank) length += box.size();
    return piece;
  }
};

}  // namespace

Reflux::Reflux(const Geometry& geometry, const Shape& coarse, const Shape& fine, int rank,
               std::span<const Variable> conserved, int variable_count)
    : grid_(coarse.grid()) {
  const std::vector<Image> coarse_images = periodic_images(geometry, coarse.level());
  Arrangement fine_fluxes{rank}, coarse_fluxes{rank}, received{rank};
  std::vector<Seam> fine_seams, coarse_seams;
  for (int axis = 0; axis < 3; ++axis) {
    std::vector<Piece> sources, targets;
    const auto add_fine = [&](const Component& part, Seam seam) {
      if (seam.cells.empty()) return;
      seam.layout = sources.emplace_back(fine_fluxes.add(part.rank, seam.faces_of(seam.cells))).layout;
      if (part.rank == rank) fine_seams.push_back(seam);
    };
    const auto add_coarse = [&](const Component& part, Seam seam) {
      if (seam.cells.empty()) return;
      const Box faces = seam.faces_of(seam.cells);
      seam.layout = coarse_fluxes.add(part.rank, faces).layout;
      targets.push_back(received.add(part.rank, fine_faces_of(faces, axis, grid_.ghost_width)));
      if (part.rank != rank) return;
      coarse_seams.push_back(seam);
      beside_.push_back({part.layout, targets.back().layout});
    };
    for (const int side : {-1, 1})
      for (const Box& outside : cells_outside(fine, axis, side)) {
        for (const Component& part : fine.components())
          add_fine(part, {axis, side > 0 ? 1 : 0, intersection(moved(outside, axis, -side), part.interior), {}});
        for (const Image& image : coarse_images) {
          const Box cells = image.of(coarse_cells_of(outside, grid_.ghost_width));
          for (const Component& part : coarse.components())
            add_coarse(part, {axis, side > 0 ? 0 : 1, intersection(cells, part.interior), {}});
        }
      }
    fine_totals_[axis] = Transfer(sources, targets, periodic_images(geometry, fine.level()), rank);
  }
  fine_side_.emplace(std::move(fine_seams), fine_fluxes.length, conserved, variable_count);
  coarse_side_.emplace(std::move(coarse_seams), coarse_fluxes.length, conserved, variable_count);
  received_length_ = received.length;
  received_.resize(conserved.size() * received_length_);
}

void Reflux::correct(std::span<double* const> fields, Mail& mail) {
  std::vector<Cargo> cargo;
  for (std::size_t n = 0; n < fields.size(); ++n)
    cargo.push_back({fine_side().total(n), received_.data() + n * received_length_, {1, 1, 1}});
  for (const Transfer& transfer : fine_totals_) transfer.run(cargo, mail);
  for (std::size_t n = 0; n < fields.size(); ++n)
    for (std::size_t seam = 0; seam < beside_.size(); ++seam)
      correct_cells(coarse_side().seams()[seam], beside_[seam], coarse_side().total(n), cargo[n].to, fields[n]);
  fine_side().reset();
  coarse_side().reset();
}

void Reflux::correct_cells(const Seam& seam, const Beside& beside, const double* coarse, const double* fine,
                           double* field) const {
  const std::ptrdiff_t across = beside.fine_faces.stride[(seam.axis + 1) % 3],
                       along = beside.fine_faces.stride[(seam.axis + 2) % 3];
  const double inwards = (seam.offset == 0 ? 1 : -1) / grid_.axes[seam.axis].spacing;
  const Box& cells = seam.cells;
  for (int k = cells.begin[2]; k < cells.end[2]; ++k)
    for (int j = cells.begin[1]; j < cells.end[1]; ++j)
      for (int i = cells.begin[0]; i < cells.end[0]; ++i) {
        const Box face = seam.faces_of({{i, j, k}, {i + 1, j + 1, k + 1}});
        const double* first = fine + beside.fine_faces.offset(fine_faces_of(face, seam.axis, grid_.ghost_width).begin);
        const double mean = ((first[0] + first[across]) + (first[along] + first[across + along])) / 4;
        field[beside.cells.offset({i, j, k})] += inwards * (mean - coarse[seam.layout.offset(face.begin)]);
      }
}

}  // namespace blackthorn
