// A horizon's angular momentum, from its approximate Killing vectors (Lovelace, Owen, Pfeiffer and Chu 2008).
#pragma once

#include "surface.hpp"

namespace HorizonFinder {

// `points` are the surface's in the directions of `sphere`, which has no symmetry.
Vec<double> angular_momentum(const std::vector<SurfacePoint>& points, const Harmonics& sphere);

}  // namespace HorizonFinder
