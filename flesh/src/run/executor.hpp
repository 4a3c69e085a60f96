// The Machine that really runs routines, syncs and stages.
#pragma once

#include "grid/ghosts.hpp"
#include "run/poison.hpp"
#include "run/routine_context.hpp"
#include "run/sweep.hpp"

namespace blackthorn {

class Executor final : private Machine {
 public:
  Executor(World& world, Driver& driver, Failures& failures);

  Scheduler& scheduler() { return scheduler_; }
  const Scheduler& scheduler() const { return scheduler_; }
  Storage& storage() { return storage_; }
  Timers& timers() { return timers_; }
  const GhostExchange::Traffic& traffic() const { return ghosts_.sent(); }
  // How many routines have been called, which orders failures.
  Int calls() const { return calls_; }

  // Does the local work that is waiting.
  void finish() { sweep_.finish(); }
  void for_each_patch(const std::function<void(const Patch&)>& work);
  // Makes a counter's value complete.
  void settle(Variable variable);
  // Takes the memory of the evolved variables' copies, so that a run that lacks it fails before its first step.
  void prepare_stages();
  void start_step();
  void release_outdated();

  void set_stage(const Stage& stage) { stage_ = stage; }
  // A grid function as the current stage's routines see it. Only an evolved one has a base and an output.
  const module::Slot& stage_slot(Variable variable) const { return stage_slots_.at(variable.id); }

 private:
  void call(const Entry& routine) override;
  void sync(std::span<const Variable> grid_functions) override;
  void zero(Variable variable) override;
  void enter(const Entry& group) override;
  void begin_stage(std::span<const Variable> evolved) override;
  void end_stage(std::span<const Variable> evolved) override;
  bool is_nonzero(Variable flag, int passes) override;
  void read_invalid(const Entry* reader, const std::string& what) override;

  std::vector<module::Slot> bind(const Entry& routine);
  void queue(const Entry& routine, std::vector<module::Slot> slots);
  void queue_blend(const Blend& blend, const std::vector<double* const*>& all_copies);
  void invoke(const Entry& routine, const Patch* patch, const std::vector<module::Slot>& slots, double step);
  void check_poison(const std::function<void()>& check);

  World& world_;
  Failures& failures_;
  Storage storage_;
  Timers timers_;
  Scheduler scheduler_;
  Sweep sweep_;
  GhostExchange ghosts_;
  std::optional<Poison> poison_;
  std::deque<RoutineContext> contexts_;  // by entry
  std::vector<Timers::Timer*> routine_timers_;
  Int calls_ = 0;

  std::optional<Stage> stage_;
  const Entry* staged_group_ = nullptr;
  std::vector<module::Slot> stage_slots_;

  std::vector<Int> pending_counts_;  // by variable
  bool has_pending_counts_ = false;
};

}  // namespace blackthorn
