// The memory of grid scalars and arrays, which all levels share.
#pragma once

#include "execution/domain.hpp"

namespace blackthorn {

class Values {
 public:
  explicit Values(const Domain& domain);

  // Doubles, or Ints if the variable is an integer.
  void* data(Variable variable);
  std::vector<double> as_reals(Variable variable) const;
  void set(Variable variable, std::span<const double> values);
  void rotate_time_levels();

  // Where local routines add to a counter.
  Int* pending_count(Variable counter);
  bool has_pending_counts() const { return has_pending_counts_; }
  // Adds all ranks' pending counts to the counters.
  void settle_counts();
  // Those that are tagged reset="iteration".
  void reset_counters();

 private:
  struct TimeLevel {
    std::vector<double> reals;
    std::vector<Int> integers;
  };

  TimeLevel& at(Variable variable) { return time_levels_[domain_.variables.level_index(variable)]; }

  const Domain& domain_;
  std::vector<TimeLevel> time_levels_;
  std::vector<Int> pending_counts_;  // by variable
  bool has_pending_counts_ = false;
};

}  // namespace blackthorn
