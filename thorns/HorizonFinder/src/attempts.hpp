// The flows of one iteration, each from a guess to a measured horizon.
#pragma once

#include "HorizonFinder/bindings.hpp"
#include "diagnostics.hpp"
#include "flow.hpp"

namespace HorizonFinder {

struct Start {
  Surface guess;
  std::vector<Vec<double>> punctures;     // which the horizon must enclose
  std::optional<Vec<double>> radii_from;  // in place of the centroid
};

struct Attempt {
  FlowResult flow;
  Diagnostics horizon{};  // if flow.failure is empty
};

class Attempts {
 public:
  Attempts(const Parameters& params, Context& context) : params_(params), context_(context) {}

  // A start that is the mirrored or turned image of an earlier one gets the image of its result.
  Attempt from(const Start& start);

 private:
  Attempt run(const Start& start) const;

  const Parameters& params_;
  Context& context_;
  std::vector<std::pair<Start, Attempt>> earlier_;
};

}  // namespace HorizonFinder
