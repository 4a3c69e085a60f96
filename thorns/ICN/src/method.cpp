#include <fmt/format.h>

#include "ICN/bindings.hpp"
#include "MoL.hpp"

// Each iteration but the last improves the solution at the half step; the last takes the whole step with its rates.
void ICN::provide_method(const ProvideMethod& in) {
  const int iterations = in.params.iterations;
  MoL::Method method{fmt::format("ICN with {} iteration{}", iterations, iterations == 1 ? "" : "s"), {}};
  for (int n = 0; n + 1 < iterations; ++n)
    method.stages.push_back({.base = 0, .output = 1 + n % 2, .step = 0.5, .output_time = 0.5});
  method.stages.push_back({.base = 0, .output = iterations == 1 ? 1 : 0, .step = 1, .output_time = 1});
  in.context.provide(std::make_shared<MoL::Method>(std::move(method)));
}
