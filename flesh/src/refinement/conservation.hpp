// Keeps the evolved groups that are tagged conservative so across all refinement boundaries.
#pragma once

#include "execution/executor.hpp"
#include "refinement/hierarchy.hpp"
#include "refinement/reflux.hpp"

namespace blackthorn {

class Conservation final : public Seams {
 public:
  Conservation(Domain& domain, const Hierarchy& hierarchy, Executor& executor);

  std::span<const Seam> of_level(int level) const override;

  void start_stage(const Stage& stage, int level);
  void end_step(int level);
  // Corrects the coarser level.
  void reflux(int fine_level);

 private:
  // With vertices, the two levels' cells have no faces in common.
  bool is_needed() const;
  void follow_regrid();
  std::vector<FluxRegister*> registers_of(int level);

  Domain& domain_;
  const Hierarchy& hierarchy_;
  Executor& executor_;
  std::vector<Variable> conserved_;
  Mail mail_;
  Hierarchy::Shapes made_for_;
  std::vector<std::unique_ptr<Reflux>> refluxes_;  // by fine level
  std::vector<std::vector<Seam>> seams_;           // by level
};

}  // namespace blackthorn
