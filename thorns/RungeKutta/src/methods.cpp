#include "MoL.hpp"
#include "RungeKutta/bindings.hpp"

namespace RungeKutta {

namespace {

using blackthorn::Blend;

// target = (1 − weight) first + weight second
constexpr Blend mix(int target, int first, int second, double weight) {
  return {target, first, second, second, weight, 0};
}

// u₁ = u₀ + Δt f(u₀), u = (u₀ + u₁) / 2 + Δt f(u₁) / 2. Two copies.
MoL::Method heun() {
  return {"RK2",
          {{.base = 0, .output = 1, .step = 1, .output_time = 1},
           {.base = 0, .output = 0, .step = 0.5, .output_time = 1, .blend = mix(0, 0, 1, 0.5)}}};
}

// u₁ = u₀ + Δt f(u₀), u₂ = (3 u₀ + u₁) / 4 + Δt f(u₁) / 4, u = (u₀ + 2 u₂) / 3 + 2 Δt f(u₂) / 3. Three copies.
MoL::Method shu_osher() {
  return {"RK3",
          {{.base = 0, .output = 1, .step = 1, .output_time = 1},
           {.base = 2, .output = 2, .step = 0.25, .output_time = 0.5, .blend = mix(2, 0, 1, 0.25)},
           {.base = 0, .output = 0, .step = 2.0 / 3, .output_time = 1, .blend = mix(0, 0, 2, 2.0 / 3)}}};
}

// The stages u₁, u₂, u₃ hold the first three rates, so u = (−u₀ + u₁ + 2 u₂ + u₃) / 3 + Δt f(u₃) / 6.
// With w = u₂ + (u₁ − u₀) / 2 in u₁'s place and u₃ in u₀'s, that takes three copies.
MoL::Method classical() {
  return {"RK4",
          {{.base = 0, .output = 1, .step = 0.5, .output_time = 0.5},
           {.base = 0, .output = 2, .step = 0.5, .output_time = 0.5},
           {.base = 0, .output = 0, .step = 1, .output_time = 1, .blend = Blend{1, 2, 1, 0, 0.5, -0.5}},
           {.base = 1, .output = 1, .step = 1.0 / 6, .output_time = 1, .blend = mix(1, 1, 0, 1.0 / 3)}}};
}

}  // namespace

void provide_method(const ProvideMethod& in) {
  const auto& choice = in.params.ODE_Method;
  in.context.provide(std::make_shared<MoL::Method>(choice == "RK2"   ? heun()
                                                   : choice == "RK3" ? shu_osher()
                                                                     : classical()));
}

}  // namespace RungeKutta
