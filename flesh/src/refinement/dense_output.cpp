#include "refinement/dense_output.hpp"

#include <cmath>
#include <map>
#include <numeric>

namespace blackthorn {

namespace {

struct Condition {
  std::vector<double> row;
  double value;
};

double dot(const std::vector<double>& a, const std::vector<double>& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

// The smallest weights with row · weights = value. A condition that the earlier ones leave no freedom for is dropped.
std::vector<double> meet_in_turn(std::vector<Condition> conditions) {
  std::vector<double> weights(conditions[0].row.size());
  for (auto condition = conditions.begin(); condition != conditions.end(); ++condition) {
    const double norm = dot(condition->row, condition->row);
    if (norm < 1e-16) continue;
    for (std::size_t n = 0; n < weights.size(); ++n) weights[n] += condition->value / norm * condition->row[n];
    for (auto later = condition + 1; later != conditions.end(); ++later) {
      const double overlap = dot(later->row, condition->row) / norm;
      for (std::size_t n = 0; n < weights.size(); ++n) later->row[n] -= overlap * condition->row[n];
      later->value -= overlap * condition->value;
    }
  }
  // A term that is left out costs nothing.
  for (double& weight : weights) weight = std::abs(weight) < 1e-13 ? 0 : weight;
  return weights;
}

}  // namespace

// Follows the stages, with each copy as its weights of the increments Δt × rate.
DenseOutput::DenseOutput(std::span<const Stage> stages) : a_{Vector(stages.size())} {
  std::map<int, Vector> copies;
  const auto copy = [&](int number) -> Vector& { return copies.try_emplace(number, stages.size()).first->second; };
  for (const Stage& stage : stages) {
    for (std::size_t n = 0; stage.blend && n < stages.size(); ++n) {
      const Blend& blend = *stage.blend;
      const double first = copy(blend.first)[n];
      copy(blend.target)[n] = first + blend.second_weight * (copy(blend.second)[n] - first) +
                              blend.third_weight * (copy(blend.third)[n] - first);
    }
    Vector output = copy(stage.base);
    output[steps_.size()] += stage.step;
    steps_.push_back(stage.step);
    a_.push_back(copy(stage.output) = output);
  }
  for (const Vector& row : a_) c_.push_back(std::accumulate(row.begin(), row.end(), 0.0));
  for (const Vector& row : a_) ac_.push_back(dot(row, c_));
}

// One condition for each of Butcher's trees: f, f′f, f′f′f and f″(f, f). The fine step starts from the coarse step's
// own series, scaled to that time, so that it ends where the coarse step does.
std::vector<double> DenseOutput::evolved_weights(const FineStage& fine) const {
  const double t = fine.start, r = fine.length;
  const std::size_t count = steps_.size();
  const Vector one(count, 1.0), c(c_.begin(), c_.end() - 1), ac(ac_.begin(), ac_.end() - 1);
  Vector c2 = c;
  for (double& value : c2) value *= value;
  const Vector &b = a_.back(), &own = a_.at(fine.stage);

  const double second_order = t * t * dot(b, c);
  std::vector<Condition> trees{
      {one, t * dot(b, one)}, {c, second_order}, {ac, t * t * t * dot(b, ac)}, {c2, t * t * t * dot(b, c2)}};
  for (std::size_t n = 0; n < count; ++n) {
    const double time = t + r * c[n];
    trees[0].value += r * own[n];
    trees[1].value += r * own[n] * time;
    trees[2].value += r * own[n] * (second_order + r * t * c[n] + r * r * ac[n]);
    trees[3].value += r * own[n] * time * time;
  }
  Vector weights = meet_in_turn(std::move(trees));
  for (std::size_t n = 0; n < count; ++n) weights[n] = steps_[n] != 0 ? weights[n] / steps_[n] : 0;
  weights.insert(weights.begin(), 1.0);
  return weights;
}

// A stage's value is the solution at its time, plus (Σ a c − c² / 2) Δt² times something that is the same for all.
std::vector<double> DenseOutput::derived_weights(const FineStage& fine) const {
  Vector c2, lag;
  for (std::size_t n = 0; n < c_.size(); ++n) {
    c2.push_back(c_[n] * c_[n]);
    lag.push_back(ac_[n] - c2.back() / 2);
  }
  const double time = time_of(fine);
  return meet_in_turn(
      {{Vector(c_.size(), 1.0), 1}, {c_, time}, {c2, time * time}, {lag, fine.length * fine.length * lag[fine.stage]}});
}

}  // namespace blackthorn
