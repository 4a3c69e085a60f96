// Whether a horizon that the flow has reached is the one that was sought.
#pragma once

#include <string>

#include "plan.hpp"

namespace HorizonFinder {

// What tells one horizon from the others, as it is known before an iteration's searches.
class Identity {
 public:
  Identity(const FindHorizons& in, int n);

  bool was_found_before() const { return expected_.has_value(); }
  // Why a surface is not this horizon. Empty if it is.
  std::string objection(const Surface& surface, const Guess& guess) const;
  // For the horizon of one puncture: another hole in the surface, such as "puncture 1". Empty if there is none.
  std::string other_puncture_in(const Surface& surface) const;
  // For the rest: a horizon that lay apart from this one and is in the surface, such as "horizon 2".
  std::string neighbour_in(const Surface& surface) const;

 private:
  struct Hole {
    std::string name;
    Vec<double> centre;
  };

  void list_other_punctures(const Context& context, int own);
  void list_neighbours(const FindHorizons& in, int n);

  bool has_punctures_;
  std::optional<Surface> expected_, reach_;
  std::vector<Hole> other_punctures_, neighbours_;
};

}  // namespace HorizonFinder
