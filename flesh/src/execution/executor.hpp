// The Machine that really runs routines, syncs and stages.
#pragma once

#include "execution/coupling.hpp"
#include "execution/poison.hpp"
#include "execution/values.hpp"

namespace blackthorn {

class Executor final : private Machine {
 public:
  // A routine's context on a level, showing the present time.
  using ContextOf = std::function<Context&(const Entry& routine, int level)>;

  Executor(Domain& domain, Failures& failures, ContextOf context_of, bool has_poison);
  void couple(Coupling& coupling) { coupling_ = &coupling; }
  // Every routine passes through this when it is due. What comes back is called in its place.
  using Admission = std::function<const Entry&(const Entry& routine, int level)>;
  void admit_through(Admission admission) { admit_ = std::move(admission); }

  Scheduler& scheduler() { return scheduler_; }
  const Scheduler& scheduler() const { return scheduler_; }
  Values& values() { return values_; }
  Timers& timers() { return timers_; }
  // How many routines have been called, which orders failures.
  Int calls() const { return calls_; }

  Level& level(int number) { return *levels_.at(number); }
  // Gives a level new components and no data, or adds it. Returns what it replaces.
  std::unique_ptr<Level> set_level(int number, std::span<const Component> own, const Fields::Sizes& sizes);
  void drop_levels_from(int number);

  // Local work waits in its level's sweep until it is finished.
  void queue(Job job, int level, const std::string& timer);
  void finish();
  void for_each_patch(const std::function<void(const Patch&)>& work, int level);
  // Makes a counter's value complete.
  void settle(Variable variable);
  // Takes the memory of the evolved variables' copies, so that a run that lacks it fails before its first step.
  void prepare_stages();
  void start_step(LevelRange levels);
  void release_outdated();

  void set_stage(const Stage& stage) { stage_ = stage; }
  // For the local routine that is running.
  const module::Slot& stage_slot(Variable variable) const { return levels_[sweeps_.level]->staging.slot(variable); }

 private:
  void call(const Entry& routine, int level) override;
  bool call_near(const Entry& routine, int level, const std::function<std::vector<Box>()>& boxes) override;
  void copy_ghosts(std::span<const Variable> grid_functions, int level) override;
  void interpolate_ghosts(std::span<const Variable> grid_functions, int level) override;
  bool is_recorded(Variable variable, int level) const override { return coupling_->is_recorded(variable, level); }
  void zero(Variable variable, int level) override;
  void enter(const Entry& group) override;
  void leave(const Entry& group) override;
  void begin_stage(std::span<const Variable> evolved, int level) override;
  void before_rates(int level) override { coupling_->before_rates(stage_.value(), level); }
  void end_stage(std::span<const Variable> evolved, int level) override;
  bool is_nonzero(Variable flag, int passes) override;
  void read_invalid(const Entry* reader, const std::string& what) override;

  void queue(Job job, Level& level, Timers::Timer* timer);
  void check_poison(Level& level, const std::function<void()>& check);

  Domain& domain_;
  ContextOf context_of_;
  Admission admit_;
  Coupling* coupling_ = nullptr;
  Timers timers_;
  Sweep::Shared sweeps_;
  Values values_;
  std::vector<std::unique_ptr<Level>> levels_;
  Scheduler scheduler_;
  std::optional<Poison> poison_;
  std::vector<Timers::Timer*> routine_timers_;  // by entry
  Int calls_ = 0;

  std::optional<Stage> stage_;
  const Entry* staged_group_ = nullptr;
};

}  // namespace blackthorn
