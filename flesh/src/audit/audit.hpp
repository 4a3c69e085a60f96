// Holds local routines to their declarations: each is tried once, before its first call.
#pragma once

#include "audit/trial.hpp"
#include "driver/world.hpp"
#include "execution/executor.hpp"

namespace blackthorn {

class Audit {
 public:
  Audit(World& world, Executor& executor, Executor::ContextOf context_of);

  // The same trials on invented data, before the grid has memory. Only for a single process.
  void preview();
  // The routine as it must be called: if it reads neighbours that it has not declared, they are added and filled.
  // All ranks call this together. It throws if the routine cannot give right results.
  const Entry& admit(const Entry& routine, int level);

 private:
  std::optional<Entry> examine(const Entry& routine, int level);
  void judge_reach(const Entry& routine, const Conduct& conduct, bool is_sure_to_run, Findings& findings) const;
  void judge_advances(const Entry& routine, const Conduct& conduct, const std::function<bool(Variable)>& may_be_zero,
                      Findings& findings) const;
  std::optional<Entry> judge_reads(const Entry& routine, const Conduct& conduct, int level, Findings& findings) const;
  std::vector<const Entry*> writers_in_stage(const Entry& routine, Variable variable) const;
  bool is_zero(Variable variable, int level) const;
  bool is_refined() const { return world_.clock.levels.size() > 1; }

  World& world_;
  Executor& executor_;
  Executor::ContextOf context_of_;
  std::vector<bool> is_examined_;  // by entry
  std::map<int, Entry> amended_;
};

}  // namespace blackthorn
