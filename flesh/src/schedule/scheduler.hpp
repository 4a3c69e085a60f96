// Walks through the schedule and keeps track of what is valid. A Machine does the work, or only pretends to.
#pragma once

#include "schedule/schedule.hpp"

namespace blackthorn {

class Machine {
 public:
  virtual void call(const Entry& routine) = 0;
  virtual void sync(std::span<const Variable> grid_functions) = 0;
  virtual void zero(Variable variable) = 0;
  virtual void enter(const Entry& /*group*/) {}
  virtual void leave(const Entry& /*group*/) {}
  virtual void begin_stage(std::span<const Variable> evolved) = 0;
  virtual void end_stage(std::span<const Variable> evolved) = 0;
  // `passes` counts how often the entry has run on this visit.
  virtual bool is_nonzero(Variable flag, int passes) = 0;
  // `reader` is null for a read through the Driver.
  virtual void read_invalid(const Entry* reader, const std::string& what) = 0;

 protected:
  ~Machine() = default;
};

class Scheduler {
 public:
  struct Validity {
    bool interior = false, boundary = false, ghosts = false;
    bool has_storage = false;
    Int written_at = 0;
  };

  Scheduler(const Schedule& schedule, const VariableTable& variables, bool has_outer_boundary, Machine& machine);

  void run_bin(const std::string& name);
  // The earlier time levels move back by one.
  void start_step();
  void time_has_changed() { time_changed_at_ = ++clock_; }
  // The triggered grid functions whose storage can go, as they are out of date.
  std::vector<Variable> drop_outdated();

  // Runs triggered routines and syncs until the variables are valid.
  void require(std::span<const Use> uses, const Entry* reader);
  void require_ghosts(Variable grid_function);
  void mark_written(const Use& use);
  void forget_ghosts(Variable variable) { at(variable).ghosts = false; }

  const Validity& validity(Variable variable) const { return validity_[variables_.level_index(variable)]; }
  bool is_available(Variable variable) const;
  // What a checkpoint must hold.
  std::vector<Variable> state() const;

 private:
  Validity& at(Variable variable) { return validity_[variables_.level_index(variable)]; }
  void run(const Entry& entry);
  void run_once(const Entry& entry);
  void run_routine(const Entry& routine);
  void run_stage(const Entry& group);
  bool all_nonzero(const std::vector<Variable>& flags, const Entry& entry, int passes);

  // Null until its inputs exist.
  const Trigger* armed_trigger(Variable variable) const;
  bool is_outdated(const Trigger& trigger) const;
  void refresh(Variable variable);

  const Schedule& schedule_;
  const VariableTable& variables_;
  bool has_outer_boundary_;
  Machine& machine_;
  std::vector<Validity> validity_;
  mutable std::vector<bool> is_armed_;
  std::vector<Int> triggered_at_;
  Int clock_ = 0, time_changed_at_ = 0;
};

}  // namespace blackthorn
