// Which points move where, for each of the ways in which levels exchange data.
#pragma once

#include "refinement/resampler.hpp"

namespace blackthorn {

// The ghosts that are images of the level's own points.
Transfer plan_ghost_copies(const Geometry& geometry, const Shape& shape, int rank);
// The other ghosts.
Resampler plan_ghost_prolongation(const Geometry& geometry, const Shape& coarse, const Shape& fine, bool has_boundary,
                                  int rank);
// The points that `fine` has and `before` lacks. A new level has nothing before it.
Resampler plan_new_points(const Geometry& geometry, const Shape& coarse, const Shape* before, const Shape& fine,
                          bool has_boundary, int rank);

// Replaces the coarse interior points whose stencils lie wholly in the fine level. The fine ranks compute them, as
// that leaves an eighth to send.
class Restriction {
 public:
  Restriction(const Geometry& geometry, const Shape& coarse, const Shape& fine, int rank);
  void run(std::span<const Cargo> cargo, std::vector<double>& results, Workspace& space) const;

 private:
  std::optional<Resampler> resampler_;
  Transfer delivery_;
  std::size_t length_ = 0;
};

}  // namespace blackthorn
