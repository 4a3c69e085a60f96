// One stage of an explicit time integrator, as coefficients.
//
// Each evolved variable has a few copies, numbered from 0. A step starts with the solution in copy 0.
#pragma once

#include <optional>

namespace blackthorn {

// target = first + second_weight (second − first) + third_weight (third − first), which keeps a constant exactly.
struct Blend {
  int target, first, second, third;
  double second_weight, third_weight;
};

// output = base + step Δt rates(current copy), after the blend. The output then becomes the current copy.
// The output may be the base; neither it nor the blend's target may be the current copy.
struct Stage {
  int base, output;
  double step;
  double output_time;  // as a fraction of Δt; 1 in the last stage
  std::optional<Blend> blend{};
};

}  // namespace blackthorn
