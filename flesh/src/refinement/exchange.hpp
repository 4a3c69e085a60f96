// Moves grid functions between ranks and between levels.
#pragma once

#include "refinement/coarse_step.hpp"
#include "refinement/conservation.hpp"
#include "refinement/hierarchy.hpp"
#include "refinement/plans.hpp"

namespace blackthorn {

class Exchange final : private Coupling {
 public:
  Exchange(Domain& domain, const Hierarchy& hierarchy, Executor& executor);

  // After the checks, when it is settled what is evolved.
  void choose_recorded_variables();
  // A level that takes fewer steps than the next one goes first, and is recorded.
  void start_recording(int coarse_level);
  void stop_recording() { recorder_.stop(); }
  // Until it is reset, the level's ghosts come from that record, at this moment and the following stages.
  void set_moment(int fine_level, std::optional<FineStage> moment);

  const std::shared_ptr<Conservation>& conservation() const { return conservation_; }

  // The evolved variables of the coarser level.
  void restrict_from(int fine_level);
  // Fills a level that has just been laid out anew: from its former self, if any, and else from the coarser level.
  void carry_over(int level, const Shape* old_shape, Level* old_level);

 private:
  void copy_ghosts(std::span<const Variable> grid_functions, int level) override;
  void interpolate_ghosts(std::span<const Variable> grid_functions, int level) override;
  bool is_recorded(Variable grid_function, int level) const override { return steps_[level].has(grid_function); }
  void before_rates(const Stage& stage, int level) override;
  void after_rates(int level) override;

  std::vector<Cargo> cargo(std::span<const Variable> grid_functions, Level& from, Level& to) const;
  std::map<Kind, std::vector<Variable>> split_by_kind(std::span<const Variable> grid_functions, int level) const;

  Domain& domain_;
  const Hierarchy& hierarchy_;
  Executor& executor_;
  Workspace space_;
  std::map<int, Mail> ghost_mail_;  // by level
  std::vector<double> restricted_;
  Recorder recorder_;
  std::shared_ptr<Conservation> conservation_;
  Plans plans_;
  std::vector<CoarseStep> steps_;  // by fine level
};

}  // namespace blackthorn
