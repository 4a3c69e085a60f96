// What flows through one level's seams with one neighbouring level, summed over stages and steps.
#pragma once

#include <blackthorn/seams.hpp>
#include <blackthorn/stage.hpp>

#include "refinement/transfer.hpp"

namespace blackthorn {

class FluxRegister {
 public:
  // The seams' layouts share `length` doubles. `variable_count` is that of the whole run.
  FluxRegister(std::vector<Seam> seams, std::size_t length, std::span<const Variable> conserved, int variable_count);
  FluxRegister(const FluxRegister&) = delete;
  FluxRegister& operator=(const FluxRegister&) = delete;

  const std::vector<Seam>& seams() const { return seams_; }

  // The routines of the stage before must have run.
  void start_stage(const Stage& stage);
  void end_step(double time_step);

  // ∫ F dt of the n-th conserved variable, since the last reset.
  const double* total(std::size_t n) const { return totals_.data() + n * length_; }
  void reset() { std::ranges::fill(totals_, 0.0); }

 private:
  void keep_stage();

  std::vector<Seam> seams_;
  std::size_t length_;
  std::vector<double> present_, totals_;
  std::vector<double*> by_variable_;
  // A stage's weight is only known when the step is complete.
  std::vector<Stage> stages_;
  std::vector<std::vector<double>> of_stages_;
};

}  // namespace blackthorn
