// The levels that exist, and those that thorns ask for. It holds no data.
#pragma once

#include "refinement/shape.hpp"

namespace blackthorn {

class Hierarchy {
 public:
  // A level that a regrid leaves alone stays the same object.
  using Shapes = std::vector<std::shared_ptr<const Shape>>;

  explicit Hierarchy(RefinementSettings settings)
      : geometry_(std::move(settings)), wanted_cells_(geometry_.max_levels()) {}
  Hierarchy(const Hierarchy&) = delete;
  Hierarchy& operator=(const Hierarchy&) = delete;

  // Leaves level 0 alone.
  void set_base(const Grid& grid, const Decomposition& decomposition);

  const Geometry& geometry() const { return geometry_; }
  int count() const { return static_cast<int>(shapes_.size()); }
  const Shape& operator[](int level) const { return *shapes_.at(level); }
  // Of the interiors of all levels.
  Int points() const;
  const Shapes& shapes() const { return shapes_; }

  void request(int level, const Real3& lower, const Real3& upper);
  void request_over(int level, std::span<const Box> own_coarser_points, const Ranks& ranks);
  // The levels that the requests since the last call ask for. They do not depend on the present ones.
  Shapes take_requests();
  // From each level's boxes.
  Shapes shapes_of(std::span<const Boxes> boxes) const;
  void adopt(Shapes shapes) { shapes_ = std::move(shapes); }

  int finest_at(const Real3& position) const;

 private:
  struct Request {
    int level;
    Real3 lower, upper;
  };

  void check_level(int level) const;

  Geometry geometry_;
  int ranks_ = 1, rank_ = 0;
  Shapes shapes_;
  std::vector<Request> requests_;
  std::vector<Boxes> wanted_cells_;  // for each level, of the coarser one
  // Most iterations ask for the same cells again.
  std::vector<Boxes> last_cells_, last_boxes_;
};

}  // namespace blackthorn
