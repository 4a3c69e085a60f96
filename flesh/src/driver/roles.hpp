// The driver's small roles.
#pragma once

#include "driver/world.hpp"
#include "execution/executor.hpp"

namespace blackthorn {

class StatusRole : public virtual RunStatus {
 public:
  explicit StatusRole(const RunPlan& plan) : plan_(plan) {}

  const RunInfo& run_info() const final { return plan_.info; }
  StopReason stop_reason() const final { return plan_.stop_reason; }
  double wall_seconds() const final { return plan_.wall_seconds; }

 private:
  const RunPlan& plan_;
};

class SetupRole : public virtual GridSetup {
 public:
  SetupRole(World& world, RunPlan& plan, std::function<void()> on_new_grid)
      : world_(world), plan_(plan), on_new_grid_(std::move(on_new_grid)) {}

  void set_grid(const Grid& grid) final;
  void set_time_step(double time_step) final;
  void expect_memory(double bytes_per_point) final { plan_.extra_bytes_per_point += bytes_per_point; }
  void resume_after(int iteration) final { plan_.resume_after = iteration; }
  void set_output_directory(const std::filesystem::path& directory) final { plan_.output_directory = directory; }

 private:
  World& world_;
  RunPlan& plan_;
  std::function<void()> on_new_grid_;
};

class StageRole : public virtual StageControl {
 public:
  StageRole(const World& world, RunPlan& plan, Executor& executor) : world_(world), plan_(plan), executor_(executor) {}

  std::vector<Variable> evolved_variables() const final { return world_.schedule.evolved(); }
  void set_stage_copies(int copies) final { plan_.stage_copies = std::max(copies, 2); }
  void set_stage(const Stage& stage) final { executor_.set_stage(stage); }
  EvolvedField evolved_field(Variable variable) const final;
  const double* stage_input(Variable variable) const final;

 private:
  const World& world_;
  RunPlan& plan_;
  Executor& executor_;
};

class ParallelRole : public virtual Parallelism {
 public:
  ParallelRole(const World& world, Executor& executor, Failures& failures)
      : world_(world), executor_(executor), failures_(failures) {}

  const Decomposition& decomposition() const final { return world_.decomposition; }
  int communicator() const final;
  void sum_over_ranks(std::span<Int> values) final { world_.ranks.sum(values); }
  void for_each_patch(const std::function<void(const Patch&)>& work) final { executor_.for_each_patch(work, 0); }
  void fail_together(const std::function<void()>& work) final { failures_.fail_together(work, world_.level_grids); }

 private:
  const World& world_;
  Executor& executor_;
  Failures& failures_;
};

}  // namespace blackthorn
