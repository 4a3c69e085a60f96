// What the parts of one simulation share.
#pragma once

#include <ostream>

#include "run/composition.hpp"
#include "schedule/schedule.hpp"

namespace blackthorn {

struct Clock {
  double initial_time = 0, time_step = 0;
  int iteration = 0;
  double time = 0;

  // Never a running sum, so that a recovered run has the same times.
  void set_time(double steps) { time = initial_time + steps * time_step; }
};

struct World {
  const RunRequest& request;
  const Ranks& ranks;
  const Composition& composition;
  const VariableTable& variables;
  const Schedule& schedule;
  Findings& findings;
  std::ostream &log, &errors;  // they discard their text on all ranks but the first

  Grid grid{};
  Decomposition decomposition{};
  Clock clock{};
  bool is_checking = true;  // findings are still being collected
  std::map<std::string, std::shared_ptr<void>, std::less<>> services{};
};

}  // namespace blackthorn
