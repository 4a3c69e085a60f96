// What the levels are, whichever boxes of them exist: their grids, and how their points correspond.
#pragma once

#include <span>

#include "grid/boxes.hpp"
#include "grid/decompose.hpp"

namespace blackthorn {

struct RefinementSettings {
  std::vector<int> steps{1};     // that each level takes in an iteration
  int degree = 5;                // of prolongation and restriction
  std::optional<bool> vertices;  // the centring, unless level 0 decides it
  Packing packing = Packing::padded;
};

// A copy of the grid's points by reflections and periods: index becomes sign × index + shift.
struct Image {
  Index3 sign, shift;
  int first_interior;  // a mirror image lies before it

  Box of(Box box) const;
  Box source_of(Box box) const;
};

// Where the points along one axis of a level lie among those of another, and the stencils that reach them.
struct AxisRule {
  struct Range {
    int first, count;
  };

  double scale, offset;
  int degree;
  int low, high;            // stencils move inwards to stay within these
  bool is_limited = false;  // so as to make no new extremum

  double position(int index) const { return scale * index + offset; }
  Range stencil(int index) const;
};

struct Rules : std::array<AxisRule, 3> {
  // All that the stencils of a box read.
  Box source_of(const Box& box) const;
};

class Geometry {
 public:
  explicit Geometry(RefinementSettings settings) : settings_(std::move(settings)), grids_(settings_.steps.size()) {}

  // The most levels whose indices fit, with this level 0.
  static int most_levels(const Grid& base);
  void set_base(const Grid& base);
  // The same levels, with other polynomials between them.
  Geometry with_degree(int degree) const {
    Geometry other = *this;
    other.settings_.degree = degree;
    return other;
  }
  // The same levels, for data with shocks: by cells, a coarse value is the mean of the fine ones.
  Geometry conservative() const {
    Geometry other = *this;
    other.is_conservative_ = true;
    return other;
  }

  Packing packing() const { return settings_.packing; }
  int max_levels() const { return static_cast<int>(grids_.size()); }
  const Grid& grid(int level) const { return grids_.at(level); }
  std::span<const Grid> grids() const { return grids_; }
  int steps(int level) const { return settings_.steps.at(level); }
  bool is_vertex_centred(int axis) const { return vertices_.at(axis); }
  // The cells that a level can have along an axis.
  int cells(int level, int axis) const;
  // The distance of a coordinate from the start of those cells, in cells.
  double cell_position(int level, int axis, double coordinate) const;
  // The coarse cells that must surround a level, for the stencils of its ghosts.
  int nesting_margin() const { return grids_[0].ghost_width / 2 + (widest_degree() + 1) / 2; }
  // No stencil goes further beyond a level's interior.
  int reach() const { return grids_[0].ghost_width + widest_degree() + 1; }

  // The first is the identity.
  std::vector<Image> images(int level) const;
  // To a level from the coarser one, which may lack values on the outer boundary.
  Rules prolongation(int fine_level, bool has_boundary) const;
  Rules restriction(int fine_level) const;

 private:
  int widest_degree() const { return std::max(settings_.degree, 3); }
  AxisRule rule(int axis, const Grid& source, const Box& valid, double scale) const;

  RefinementSettings settings_;
  std::vector<Grid> grids_;
  std::array<bool, 3> vertices_{};
  bool is_conservative_ = false;
};

bool has_point_at_zero(const Axis& axis);

}  // namespace blackthorn
