// Reductions and searches whose result does not depend on the decomposition.
#pragma once

#include <blackthorn/context.hpp>

#include "grid/ranks.hpp"

namespace blackthorn {

// A box of this rank's values.
struct Share {
  const double* data;
  Box box;
  Layout layout;
  double weight = 1;  // a power of two, so that a point may be split among shares without rounding
};

double reduce(std::span<const Share> shares, Reduction reduction, const Ranks& ranks);

// The first point, in the order z, y, x, that is outside the bounds or NaN.
std::optional<Index3> find_outside(std::span<const Share> shares, double lowest, double highest, const Ranks& ranks);

}  // namespace blackthorn
