// What the levels are, whichever boxes of them exist: their grids, and how their points correspond.
#pragma once

#include <span>

#include "ccl/transfer_operator.hpp"
#include "grid/layout.hpp"
#include "refinement/image.hpp"

namespace blackthorn {

struct RefinementSettings {
  std::vector<int> steps{1};     // that each level takes in an iteration
  int degree = 5;                // of prolongation and restriction
  std::optional<bool> vertices;  // the centring, unless level 0 decides it
  int box_step = 0;              // driver::box_step
  Packing packing = Packing::padded;
  bool has_staggered_variables = false;
};

// Variables that move between ranks and levels by the same plans.
struct Kind {
  Centring centring{};
  ccl::TransferOperator transfer = ccl::TransferOperator::polynomial;
  bool has_boundary = true;  // values on the outer boundary

  friend auto operator<=>(const Kind&, const Kind&) = default;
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
  // The values are differences of staggered ones, which the rest describes. They become the differences of their
  // results.
  bool is_of_differences = false;

  double position(int index) const { return scale * index + offset; }
  Range stencil(int index) const;
  AxisRule of_sums() const { return {scale, offset, degree, low, high}; }
};

struct Rules : std::array<AxisRule, 3> {
  // All that the stencils of a box read.
  Box source_of(const Box& box) const;
  // The points whose stencils read some of a box.
  Box readers_of(const Box& sources) const;
  // The points that lie at a point of a box, or just after one.
  Box points_at(Box sources) const;
};

class Geometry {
 public:
  explicit Geometry(RefinementSettings settings) : settings_(std::move(settings)), grids_(settings_.steps.size()) {}

  // The most levels whose indices fit, with this level 0.
  static int most_levels(const Grid& base);
  void set_base(const Grid& base);

  Packing packing() const { return settings_.packing; }
  int box_step() const { return settings_.box_step; }
  int max_levels() const { return static_cast<int>(grids_.size()); }
  const Grid& grid(int level) const { return grids_.at(level); }
  std::span<const Grid> grids() const { return grids_; }
  int steps(int level) const { return settings_.steps.at(level); }
  bool is_vertex_centred(int axis) const { return vertices_.at(axis); }
  // The cells that a level can have along an axis.
  int cells(int level, int axis) const;
  // The distance of a coordinate from the start of those cells, in cells.
  double cell_position(int level, int axis, double coordinate) const;
  // The coarse cells on one side of the widest stencil. A level lacks the staggered values on its faces.
  int half_stencil() const {
    return (std::max(settings_.degree, 3) + 1) / 2 + (settings_.has_staggered_variables ? 1 : 0);
  }
  // The coarse cells that must surround a level, for the stencils of its ghosts.
  int nesting_margin() const;
  // No stencil goes further beyond a level's interior.
  int reach() const { return grids_[0].ghost_width + 2 * half_stencil(); }

  std::vector<Image> images(int level, const Centring& centring = {}) const {
    return images_of(grid(level), centring, reach());
  }
  // To a level from the coarser one, and back.
  Rules prolongation(int fine_level, const Kind& kind) const;
  Rules restriction(int fine_level, const Kind& kind) const;

 private:
  AxisRule rule(int axis, const Grid& source, const Kind& kind, double scale) const;

  RefinementSettings settings_;
  std::vector<Grid> grids_;
  std::array<bool, 3> vertices_{};
};

bool has_point_at_zero(const Axis& axis);

}  // namespace blackthorn
