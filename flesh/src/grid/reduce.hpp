// Reductions and searches whose result does not depend on the decomposition.
#pragma once

#include <blackthorn/context.hpp>

#include "grid/ranks.hpp"

namespace blackthorn {

// This rank's share of some values.
struct Share {
  const double* data;
  Box box;
  Layout layout;
};

double reduce(const Share& share, Reduction reduction, const Ranks& ranks);

// The first point, in the order z, y, x, that is outside the bounds or NaN.
std::optional<Index3> find_outside(const Share& share, double lowest, double highest, const Ranks& ranks);

}  // namespace blackthorn
