// A fine level's ghosts must be what its own stages would have held, or the order drops to two. These are the weights
// that give such values from the coarse step, for any integrator.
#pragma once

#include <blackthorn/stage.hpp>
#include <span>
#include <vector>

namespace blackthorn {

// A moment of a fine step. Its times are fractions of the coarse step.
struct FineStage {
  double start, length;
  int stage;  // whose input is wanted, from 0
};

class DenseOutput {
 public:
  explicit DenseOutput(std::span<const Stage> stages);

  // For an evolved variable: the weights of its value before the coarse step, and of each stage's output less its base.
  // They match the stage's Taylor series up to third order, or as far as the number of stages allows.
  std::vector<double> evolved_weights(const FineStage& fine) const;
  // For a variable that is computed from those: the weights of its value at each stage's input, and after the step.
  // They match up to second order.
  std::vector<double> derived_weights(const FineStage& fine) const;
  // Of each stage's Δt × rate, in the whole step.
  std::vector<double> final_weights() const { return a_.back(); }
  // As a fraction of the coarse step.
  double time_of(const FineStage& fine) const { return fine.start + fine.length * c_.at(fine.stage); }

 private:
  using Vector = std::vector<double>;

  Vector steps_;
  // Butcher's tableau, with the final weights as its last row; each row's sum c; and Σ a c.
  std::vector<Vector> a_;
  Vector c_, ac_;
};

}  // namespace blackthorn
