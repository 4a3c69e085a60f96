#include "refinement/dense_output.hpp"

#include <cmath>
#include <valarray>

#include "catch.hpp"

namespace {

using blackthorn::Blend;
using blackthorn::Stage;
using State = std::valarray<double>;

const std::vector<Stage> rk4{{0, 1, 0.5, 0.5},
                             {0, 2, 0.5, 0.5},
                             {0, 0, 1, 1, Blend{1, 2, 1, 0, 0.5, -0.5}},
                             {1, 1, 1.0 / 6, 1, Blend{1, 1, 0, 0, 1.0 / 3, 0}}};
const std::vector<Stage> rk3{
    {0, 1, 1, 1}, {2, 2, 0.25, 0.5, Blend{2, 0, 1, 1, 0.25, 0}}, {0, 0, 2.0 / 3, 1, Blend{0, 0, 2, 2, 2.0 / 3, 0}}};
const std::vector<Stage> rk2{{0, 1, 1, 1}, {0, 0, 0.5, 1, Blend{0, 0, 1, 1, 0.5, 0}}};
const std::vector<Stage> icn{{0, 1, 0.5, 0.5}, {0, 2, 0.5, 0.5}, {0, 0, 1, 1}};

State rates(const State& u) { return {u[1] + 0.3 * u[0] * u[0], -std::sin(u[0]) * (1 + u[1])}; }
State derived_from(const State& u) { return {std::exp(u[0]) * u[1], u[0] * u[0]}; }

struct Step {
  std::vector<State> inputs;   // of each stage, and then the result
  std::vector<State> records;  // the start, and each output less its base
};

Step take_step(const std::vector<Stage>& stages, const State& start, double length) {
  std::vector<State> copies(3, start);
  Step step{{start}, {start}};
  for (const Stage& stage : stages) {
    if (const auto& b = stage.blend)
      copies[b->target] = State(copies[b->first] + b->second_weight * (copies[b->second] - copies[b->first]) +
                                b->third_weight * (copies[b->third] - copies[b->first]));
    step.records.emplace_back(stage.step * length * rates(step.inputs.back()));
    step.inputs.push_back(copies[stage.output] = State(copies[stage.base] + step.records.back()));
  }
  return step;
}

// Of the evolved and of the derived values, over all stages of `ratio` fine steps.
std::array<double, 2> largest_errors(const std::vector<Stage>& stages, double length, int ratio) {
  const blackthorn::DenseOutput dense(stages);
  const Step coarse = take_step(stages, {0.7, 0.4}, length);
  std::array<double, 2> errors{};
  State start = coarse.inputs[0];
  for (int n = 0; n < ratio; ++n) {
    const Step fine = take_step(stages, start, length / ratio);
    for (int stage = 0; stage < std::ssize(fine.inputs); ++stage) {
      const blackthorn::FineStage moment{static_cast<double>(n) / ratio, 1.0 / ratio, stage};
      State evolved = -fine.inputs[stage], derived = -derived_from(fine.inputs[stage]);
      for (std::size_t r = 0; r < coarse.records.size(); ++r) {
        evolved += dense.evolved_weights(moment).at(r) * coarse.records[r];
        derived += dense.derived_weights(moment).at(r) * derived_from(coarse.inputs[r]);
      }
      errors = {std::max(errors[0], State(std::abs(evolved)).max()),
                std::max(errors[1], State(std::abs(derived)).max())};
    }
    start = fine.inputs.back();
  }
  return errors;
}

}  // namespace

TEST_CASE("the ghosts in time follow the fine stages at the integrator's order") {
  struct Case {
    const std::vector<Stage>& stages;
    double evolved_order, derived_order;
  };
  for (const auto& [stages, evolved, derived] : {Case{rk4, 4, 3}, {rk3, 3, 3}, {rk2, 3, 2}, {icn, 3, 3}})
    for (const int ratio : {2, 3}) {
      const auto coarse = largest_errors(stages, 0.02, ratio), fine = largest_errors(stages, 0.01, ratio);
      CAPTURE(stages.size(), ratio);
      CHECK(std::log2(coarse[0] / fine[0]) > evolved - 0.1);
      CHECK(std::log2(coarse[1] / fine[1]) > derived - 0.1);
    }
}

TEST_CASE("a fine step as long as the coarse one gets the coarse stages") {
  for (const auto& stages : {rk4, rk3, rk2, icn}) CHECK(largest_errors(stages, 0.3, 1)[0] < 1e-14);
}
