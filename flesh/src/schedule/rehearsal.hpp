// A walk through the schedule that runs nothing. It finds reads of what nothing wrote, and tells what a run will store.
#pragma once

#include "schedule/scheduler.hpp"

namespace blackthorn {

class Rehearsal final : private Machine {
 public:
  // Goes through the initial data and two steps.
  Rehearsal(const Schedule& schedule, const VariableTable& variables, bool has_outer_boundary, bool is_refined,
            Findings& findings);

  // As it stands after those steps.
  const Scheduler& scheduler() const { return scheduler_; }
  // Counts the storage that reading a variable will take.
  void expect_read(Variable variable);
  // The most grid functions that hold memory at once, if each evolved one has this many copies.
  int stored_fields(int stage_copies) const;

  // The bins in order, with the syncs and triggered routines of the second step.
  const std::string& text() const { return text_; }

 private:
  void call(const Entry& routine, int level) override;
  void copy_ghosts(std::span<const Variable> grid_functions, int level) override;
  void enter(const Entry& group) override;
  void leave(const Entry& group) override;
  bool is_nonzero(Variable /*flag*/, int passes) override { return passes == 0; }
  void read_invalid(const Entry* reader, const std::string& what) override;

  void walk(bins::List names);
  void step();
  void write(const std::string& line);
  void write_entry(const Entry& entry, std::string_view prefix);
  int fields_with_storage() const;

  const Schedule& schedule_;
  const VariableTable& variables_;
  bool is_refined_;
  Findings& findings_;
  Scheduler scheduler_;
  int initial_fields_ = 0;
  std::string text_;
  int depth_ = 0;
  bool is_writing_ = true;
};

}  // namespace blackthorn
