// Local work that waits to be run patch by patch, so that several routines share one pass over memory.
#pragma once

#include <functional>

#include "grid/decompose.hpp"
#include "run/failures.hpp"
#include "run/timers.hpp"
#include "run/world.hpp"

namespace blackthorn {

struct Job {
  std::function<void(const Patch&)> work;
  Timers::Timer* timer;
  double time;
  Int order;
  int patch_depth = 1;
  std::vector<const double*> reads_neighbours{}, writes{};
  std::vector<const double*> others{};  // whatever else it reads or writes
};

class Sweep {
 public:
  Sweep(const World& world, Timers& timers, Failures& failures) : world_(world), timers_(timers), failures_(failures) {}

  // A job that reads neighbours of what an earlier one writes cannot come here: the sync between them ends the sweep.
  void add(Job job);
  bool holds(const Timers::Timer& timer) const;
  void finish();

 private:
  const std::vector<PatchBoxes>& patches(int depth);

  const World& world_;
  Timers& timers_;
  Failures& failures_;
  std::vector<Job> jobs_;
  std::map<int, std::vector<PatchBoxes>> patches_;
};

}  // namespace blackthorn
