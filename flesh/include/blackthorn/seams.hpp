// Keeps a conservation law between the levels of a refined grid: context.service<Seams>().
//
// Where a finer level ends, the two levels compute different fluxes through the same faces. A routine in a staged
// group reports its fluxes through those faces, and after the step the flesh corrects the coarse cells beside them by
// the difference. This is for evolved groups tagged prolongation="conservative", on levels that refine by cells.
#pragma once

#include <blackthorn/field.hpp>
#include <span>
#include <stdexcept>

namespace blackthorn {

// A rectangle of faces. A face has the index of the cell above it.
struct Seam {
  int axis;                           // normal to the faces
  int offset;                         // from a cell to its face: 0 for the lower face, and 1 for the upper one
  Box cells;                          // the level's interior cells on one side of the faces
  Layout layout;                      // of the fluxes, by face
  std::span<double* const> fluxes{};  // by variable

  Box faces_of(const Box& some_cells) const {
    const Box own = intersection(cells, some_cells);
    return own.with(axis, own.begin[axis] + offset, own.end[axis] + offset);
  }

  // F along the axis, for ∂_t u + ∂_i F^i = sources. Store it at each face of the patch's interior, in every stage.
  template <class T> void store(Variable u, PointOf<T> face, const std::type_identity_t<T>& flux) const {
    if (!u || fluxes[u.id] == nullptr) [[unlikely]]
      throw std::invalid_argument("a seam takes the fluxes of evolved groups tagged prolongation=\"conservative\"");
    face.offset = layout.offset(face.index);
    OutputField(fluxes[u.id]).store(face, flux);
  }
};

class Seams {
 public:
  virtual ~Seams() = default;

  // This rank's, towards both the coarser and the finer level. A uniform grid has none.
  virtual std::span<const Seam> of_level(int level) const = 0;
};

}  // namespace blackthorn
