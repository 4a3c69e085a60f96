#include "refinement/flux_register.hpp"

#include "refinement/dense_output.hpp"

namespace blackthorn {

FluxRegister::FluxRegister(std::vector<Seam> seams, std::size_t length, std::span<const Variable> conserved,
                           int variable_count)
    : seams_(std::move(seams)),
      length_(length),
      present_(conserved.size() * length),
      totals_(present_.size()),
      by_variable_(variable_count) {
  for (std::size_t n = 0; n < conserved.size(); ++n) by_variable_[conserved[n].id] = present_.data() + n * length;
  for (Seam& seam : seams_) seam.fluxes = by_variable_;
}

void FluxRegister::keep_stage() {
  if (stages_.empty()) return;
  of_stages_.resize(std::max(of_stages_.size(), stages_.size()));
  of_stages_[stages_.size() - 1] = present_;
}

void FluxRegister::start_stage(const Stage& stage) {
  keep_stage();
  stages_.push_back(stage);
}

void FluxRegister::end_step(double time_step) {
  keep_stage();
  const std::vector<double> weights = DenseOutput(stages_).final_weights();
  for (std::size_t stage = 0; stage < stages_.size(); ++stage)
    for (std::size_t n = 0; n < totals_.size(); ++n) totals_[n] += time_step * weights[stage] * of_stages_[stage][n];
  stages_.clear();
}

}  // namespace blackthorn
