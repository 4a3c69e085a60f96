#pragma once

#include "Interpolation.hpp"

namespace Interpolation {

// See Interpolator::sphere_rule.
std::vector<Direction> gauss_sphere_rule(int rings);

}  // namespace Interpolation
