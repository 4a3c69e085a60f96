// What the parts that execute a schedule share.
#pragma once

#include "grid/ranks.hpp"
#include "schedule/schedule.hpp"

namespace blackthorn {

struct Clock {
  struct Level {
    int steps = 1;  // in an iteration
    int step = 0;   // the one that it is taking, from 0
    double time = 0;
  };

  double initial_time = 0, time_step = 0;
  int iteration = 0;
  std::vector<Level> levels = std::vector<Level>(1);

  double time(int level = 0) const { return levels[level].time; }
  double time_step_of(int level) const { return time_step / levels[level].steps; }
  // Never a running sum, so that a recovered run has the same times.
  void set_fraction_of_step(int level, double fraction) {
    Level& own = levels[level];
    own.time = initial_time + (iteration - 1 + (own.step + fraction) / own.steps) * time_step;
  }
  void set_end_of_iteration() {
    for (Level& level : levels) level.time = initial_time + iteration * time_step;
  }
};

struct Domain {
  const Ranks& ranks;
  const VariableTable& variables;
  const Schedule& schedule;
  Grid grid;  // of level 0
  Decomposition decomposition{};
  std::span<const Grid> level_grids{};
  Clock clock{};
  Traffic traffic{};

  bool is_stored(Variable variable) const {
    return variables[variable].is_grid_function() && !schedule.is_absent(variable);
  }
};

}  // namespace blackthorn
