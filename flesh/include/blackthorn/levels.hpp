// The levels of a refined grid: context.levels(). A uniform grid is one level, so code written for this serves both.
//
// Each level halves the spacing of the one before, and has a Grid of its own that spans the whole domain. Only some
// boxes of it exist. Every non-const member is collective: all ranks call it together, from a global routine.
#pragma once

#include <blackthorn/driver.hpp>

namespace blackthorn {

// One rank's box on a level. Neighbouring components of a rank may share their memory, so that the ghosts of one are
// the very points of the other.
struct Component {
  int rank = 0;
  Box interior, all, stored;  // its points in each Region
  Layout layout;              // of the level's data, on that rank
};

// The ghost points that a read fills. Each includes the one before.
enum class Ghosts : std::uint8_t {
  none,
  copied,       // images of the level's own points: on other ranks, across a symmetry, a period away
  interpolated  // the others, which come from the coarser level
};

struct Place {
  int level;
  Index3 index;
};

class Levels {
 public:
  // ---- What may exist. It is complete from PARAMCHECK on.

  // driver::max_refinement_levels
  virtual int max_count() const = 0;
  bool is_refined() const { return max_count() > 1; }
  virtual const Grid& grid(int level) const = 0;
  virtual double time_step(int level) const = 0;
  // Whether a level's points lie on those of the finer one. If not, the finer one splits its cells.
  virtual bool is_vertex_centred(int axis) const = 0;

  // ---- What exists now. In PARAMCHECK that is what the initial data will have.

  virtual int count() const = 0;
  // A level's interior points, as disjoint boxes that do not depend on the ranks.
  virtual std::span<const Box> boxes(int level) const = 0;
  // The same points as the ranks share them, ordered by rank. A rank may have several components, or none. Listing
  // those of all ranks takes a time that grows with their number.
  virtual std::span<const Component> components(int level) const = 0;
  virtual std::span<const Component> own_components(int level) const = 0;
  // Whether each of these points is in the level's interior or outer boundary, or is an image of one that is.
  virtual bool holds(int level, const Box& points) const = 0;
  // The finest level that has the cell around a position, or around its image. It is 0 outside the grid.
  virtual int finest_at(const Real3& position) const = 0;

  // ---- Regridding

  // Asks that a level cover a box of coordinates, as far as it or its images lie in the grid. The flesh rounds it up as
  // driver::box_step says, and widens the coarser levels until they nest. The requests of WRAGH give the initial
  // levels. Those of PREREGRID, which starts each iteration, replace them: ask there each time for all that should
  // stay.
  virtual void refine(int level, const Real3& lower, const Real3& upper) = 0;
  // The same for points of the next coarser level that a rank has picked. Each rank gives its own. They are rounded up
  // to steps of at least 8 points, as a ragged level costs more than it saves.
  virtual void refine_over(int level, std::span<const Box> coarser_points) = 0;
  // Gives a run that will be recovered the boxes(level) that its checkpoint has, from level 0 on. Up to PARAMCHECK.
  virtual void restore(std::span<const std::vector<Box>> boxes) = 0;

  // ---- Data. The value at a point of one of this rank's components is data[component.layout.offset(index)].

  // As Driver::read. Triggered routines run on this level only, unless interpolated ghosts need more.
  virtual FieldData read(Variable grid_function, int level, Ghosts ghosts) = 0;
  // As read with Ghosts::copied, but only the points of these boxes are sure to have values: a triggered routine may
  // skip the rest. All ranks give the same boxes, which may reach beyond the faces that have a symmetry.
  virtual std::vector<FieldData> read_near(std::span<const Variable> grid_functions, int level,
                                           std::span<const Box> boxes) = 0;
  // As Driver::write.
  virtual double* write(WritableVariable grid_function, int level, Region region) = 0;
  // As Driver::find_outside, on the finest level that has such a point.
  virtual std::optional<Place> find_outside(Variable grid_function, double lowest, double highest) = 0;

 protected:
  ~Levels() = default;
};

}  // namespace blackthorn
