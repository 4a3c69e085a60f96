// Which points move where, for each of the ways in which ranks and levels exchange data. Each is one rank's part.
#pragma once

#include "refinement/hierarchy.hpp"
#include "refinement/resampler.hpp"

namespace blackthorn {

// The ghosts that are images of the level's own points.
Transfer plan_ghost_copies(const Shape& shape, const Centring& centring, int rank);
// The other ghosts.
Resampler plan_ghost_prolongation(const Shape& coarse, const Shape& fine, const Kind& kind);
// The points that a level keeps through a regrid.
Transfer plan_kept_points(const Shape& before, const Shape& after, const Centring& centring);
// The points that `fine` has and `before` lacks. A new level has nothing before it.
Resampler plan_new_points(const Shape& coarse, const Shape* before, const Shape& fine, const Kind& kind);

// Replaces the coarse interior points whose stencils lie wholly in the fine level. The fine ranks compute them, as
// that leaves an eighth to send.
class Restriction {
 public:
  Restriction(const Shape& coarse, const Shape& fine, const Kind& kind);
  void run(std::span<const Cargo> cargo, std::vector<double>& results, Workspace& space) const;

 private:
  std::optional<Resampler> resampler_;
  Transfer delivery_;
  std::size_t length_ = 0;
};

// The plans of a hierarchy. Each is made when it is first needed, and dropped when a regrid changes one of its levels.
class Plans {
 public:
  explicit Plans(const Hierarchy& hierarchy) : hierarchy_(hierarchy), by_level_(hierarchy.geometry().max_levels()) {}

  const Transfer& ghost_copies(int level, const Centring& centring = {});
  const Resampler& ghost_prolongation(int fine_level, const Kind& kind);
  const Resampler& whole_prolongation(int fine_level, const Kind& kind);
  const Restriction& restriction(int fine_level, const Kind& kind);

 private:
  struct OfLevel {
    std::shared_ptr<const Shape> coarse, fine;
    std::map<Centring, Transfer> ghost_copies;
    std::map<Kind, Resampler> ghost_prolongations, whole_prolongations;
    std::map<Kind, Restriction> restrictions;
  };

  OfLevel& of(int level);

  const Hierarchy& hierarchy_;
  std::vector<OfLevel> by_level_;
};

}  // namespace blackthorn
