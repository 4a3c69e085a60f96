#include "refinement/reflux.hpp"

namespace blackthorn {

namespace {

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

// The coarse cells beneath a level and its images.
BoxIndex cells_beneath(const Shape& fine) {
  Boxes cells;
  for (const Image& image : fine.geometry().images(fine.level()))
    for (const Box& box : fine.boxes())
      if (const Box points = image.of(box); !points.empty())
        cells.push_back(coarse_cells_of(points, fine.grid().ghost_width));
  return BoxIndex(std::move(cells));
}

// The layer of cells beyond a box's lower (−1) or upper (+1) face.
Box layer_beyond(const Box& box, int axis, int side) {
  const int index = side < 0 ? box.begin[axis] - 1 : box.end[axis];
  return box.with(axis, index, index + 1);
}

// One rank's seams on one level, with their fluxes in one buffer.
struct SeamList {
  std::vector<Seam> seams;
  std::vector<Layout> cell_layouts;
  std::ptrdiff_t length = 0;

  // cells_of(interior, axis, side) are the cells that have the other level on that side. A cell may have several seams,
  // and meets them in the same order however the ranks share the level.
  SeamList(std::span<const Component> components, const auto& cells_of) {
    for (int axis = 0; axis < 3; ++axis)
      for (const int side : {-1, 1})
        for (const Component& part : components)
          for (const Box& cells : cells_of(part.interior, axis, side)) {
            Seam& seam = seams.emplace_back(Seam{axis, side > 0 ? 1 : 0, cells, {}});
            seam.layout = dense_layout(seam.faces_of(cells), length);
            cell_layouts.push_back(part.layout);
            length += cells.size();
          }
  }
};

SeamList fine_seams(const Shape& fine, int rank) {
  return {fine.components_of(rank), [&](const Box& interior, int axis, int side) {
            Boxes cells = fine.held().outside({layer_beyond(interior, axis, side)});
            for (Box& box : cells) box = shifted(box, axis, -side);
            return cells;
          }};
}

SeamList coarse_seams(const Shape& coarse, const BoxIndex& beneath, int rank) {
  return {coarse.components_of(rank), [&](const Box& interior, int axis, int side) {
            Boxes cells;
            for (const int number : beneath.meeting(shifted(interior, axis, side)))
              cells.push_back(intersection(layer_beyond(beneath.boxes()[number], axis, -side), interior));
            return beneath.outside(cells);
          }};
}

// Where the fine level's fluxes arrive, for each of a rank's coarse seams.
std::vector<Piece> arrivals_of(const SeamList& coarse, int ghosts) {
  std::vector<Piece> pieces;
  std::ptrdiff_t length = 0;
  for (const Seam& seam : coarse.seams) {
    const Box faces = fine_faces_of(seam.faces_of(seam.cells), seam.axis, ghosts);
    pieces.push_back({faces, dense_layout(faces, length)});
    length += faces.size();
  }
  return pieces;
}

}  // namespace

Reflux::Reflux(const Shape& coarse, const Shape& fine, std::span<const Variable> conserved, int variable_count)
    : grid_(coarse.grid()) {
  const int rank = fine.rank(), ghosts = grid_.ghost_width;
  const BoxIndex beneath = cells_beneath(fine);
  const auto sources = [&](int axis) -> Holdings {
    const auto of_rank = [&fine, axis](int any_rank) {
      std::vector<Piece> pieces;
      for (const Seam& seam : fine_seams(fine, any_rank).seams)
        if (seam.axis == axis) pieces.push_back({seam.faces_of(seam.cells), seam.layout});
      return pieces;
    };
    return {of_rank, fine.holdings().ranks_near};
  };
  for (int axis = 0; axis < 3; ++axis) {
    const auto targets_of = [&](int any_rank) {
      const SeamList list = coarse_seams(coarse, beneath, any_rank);
      std::vector<Piece> pieces = arrivals_of(list, ghosts);
      for (std::size_t n = 0; n < pieces.size(); ++n)
        if (list.seams[n].axis != axis) pieces[n].box = {};
      return pieces;
    };
    const auto ranks_near = [&](const Box& faces) { return coarse.ranks_near(coarse_cells_of(faces, ghosts)); };
    // A turn takes the faces on its planes to others there, and so does a period.
    std::vector<Image> images = fine.geometry().images(fine.level(), Centring::faces(axis));
    for (Image& image : images) image = image.unbounded();
    fine_totals_[axis] = Transfer(sources(axis), sources(Symmetry{.swaps = true}.source_axis(axis)),
                                  {targets_of, ranks_near}, images, rank);
  }

  SeamList own_fine = fine_seams(fine, rank), own_coarse = coarse_seams(coarse, beneath, rank);
  const std::vector<Piece> arrivals = arrivals_of(own_coarse, ghosts);
  for (std::size_t n = 0; n < arrivals.size(); ++n) beside_.push_back({own_coarse.cell_layouts[n], arrivals[n].layout});
  received_length_ = points_in(boxes_of(arrivals));
  received_.resize(conserved.size() * received_length_);
  if (fine_totals_[0].points_filled() + fine_totals_[1].points_filled() + fine_totals_[2].points_filled() !=
      static_cast<Int>(received_length_))
    throw std::logic_error("the levels do not nest: their seams do not match");
  fine_side_.emplace(std::move(own_fine.seams), own_fine.length, conserved, variable_count);
  coarse_side_.emplace(std::move(own_coarse.seams), own_coarse.length, conserved, variable_count);
}

void Reflux::correct(std::span<const Cargo> conserved, Mail& mail) {
  for (int axis = 0; axis < 3; ++axis) {
    std::vector<Cargo> fluxes(conserved.begin(), conserved.end());
    for (std::size_t n = 0; n < fluxes.size(); ++n) {
      fluxes[n].to = received_.data() + n * received_length_;
      fluxes[n].parity[axis] *= -1;
    }
    fine_totals_[axis].run(fluxes, mail);
  }
  for (std::size_t n = 0; n < conserved.size(); ++n)
    for (std::size_t seam = 0; seam < beside_.size(); ++seam)
      correct_cells(coarse_side().seams()[seam], beside_[seam], coarse_side().total(n),
                    received_.data() + n * received_length_, conserved[n].to);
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
