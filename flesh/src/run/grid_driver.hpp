// The Driver of a uniform grid.
#pragma once

#include "run/executor.hpp"
#include "schedule/rehearsal.hpp"

namespace blackthorn {

// What thorns have asked of the flesh, and what it tells them about the run.
struct RunPlan {
  RunInfo info;
  StopReason stop_reason = StopReason::none;
  double wall_seconds = 0;
  double extra_bytes_per_point = 0;
  int stage_copies = 2;
  std::optional<int> resume_after{};
  std::optional<std::filesystem::path> output_directory{};
  bool has_state = false;  // from initial data or a checkpoint
};

class GridDriver final : public Driver {
 public:
  GridDriver(World& world, RunPlan& plan, Rehearsal& rehearsal, Failures& failures)
      : world_(world), plan_(plan), rehearsal_(rehearsal), failures_(failures), executor_(world, *this, failures) {}

  Executor& executor() { return executor_; }

  const RunInfo& run_info() const override { return plan_.info; }
  StopReason stop_reason() const override { return plan_.stop_reason; }
  double wall_seconds() const override { return plan_.wall_seconds; }

  void set_grid(const Grid& grid) override;
  void set_time_step(double time_step) override;
  void expect_memory(double bytes_per_point) override { plan_.extra_bytes_per_point += bytes_per_point; }
  void resume_after(int iteration) override { plan_.resume_after = iteration; }
  void set_output_directory(const std::filesystem::path& directory) override { plan_.output_directory = directory; }

  std::vector<Variable> find_variables(std::string_view list, std::string_view parameter) override;
  const VariableInfo& describe(Variable variable) const override { return world_.variables[variable].info; }
  bool is_available(Variable variable) const override;
  FieldData read(Variable grid_function, Region region) override;
  std::vector<double> read_values(Variable scalar_or_array) override;
  double* write(WritableVariable grid_function, Region region) override;
  void write_values(WritableVariable scalar_or_array, std::span<const double> values) override;
  std::vector<Variable> state() const override;
  std::optional<Index3> find_outside(Variable grid_function, double lowest, double highest) override;

  std::vector<Variable> evolved_variables() const override { return world_.schedule.evolved(); }
  void set_stage_copies(int copies) override { plan_.stage_copies = std::max(copies, 2); }
  void set_stage(const Stage& stage) override { executor_.set_stage(stage); }
  EvolvedField evolved_field(Variable variable) const override;
  const double* stage_input(Variable variable) const override;

  const Decomposition& decomposition() const override { return world_.decomposition; }
  int communicator() const override;
  void sum_over_ranks(std::span<Int> values) override { world_.ranks.sum(values); }
  void for_each_patch(const std::function<void(const Patch&)>& work) override { executor_.for_each_patch(work); }
  void fail_together(const std::function<void()>& work) override { failures_.fail_together(work, &world_.grid); }

 private:
  void require(Variable variable, bool is_grid_function, Region region);
  void check_kind(Variable variable, bool is_grid_function) const;

  World& world_;
  RunPlan& plan_;
  Rehearsal& rehearsal_;
  Failures& failures_;
  Executor executor_;
};

}  // namespace blackthorn
