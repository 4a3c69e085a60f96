// The fast spectral flow of Gundlach, which moves a surface until its expansion vanishes.
#pragma once

#include <string_view>

#include "surface.hpp"

namespace HorizonFinder {

struct FlowLimits {
  int max_iterations;
  double tolerance;
  std::vector<Vec<double>> punctures;  // a surface that lets one go is given up
};

struct FlowResult {
  Surface surface;
  int iterations;
  std::string_view failure{};  // empty if the flow came to rest
};

FlowResult flow(const Slice& slice, const Harmonics& harmonics, Surface surface, const FlowLimits& limits);

}  // namespace HorizonFinder
