// The memory that some levels would take.
#pragma once

#include "refinement/hierarchy.hpp"

namespace blackthorn {

struct Footprint {
  double bytes_per_stored_point = 0;
  int recorded_variables = 0;  // whose ghosts come from coarse steps

  // On one rank, for each level.
  std::vector<double> bytes_on(int rank, const Hierarchy::Shapes& shapes) const;
};

}  // namespace blackthorn
