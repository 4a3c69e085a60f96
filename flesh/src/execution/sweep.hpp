// Local work that waits to be run patch by patch, so that several routines share one pass over memory.
#pragma once

#include <blackthorn/boxes.hpp>
#include <functional>

#include "execution/domain.hpp"
#include "execution/failures.hpp"
#include "execution/timers.hpp"
#include "grid/box_index.hpp"
#include "grid/decompose.hpp"

namespace blackthorn {

struct Job {
  std::function<void(const Patch&)> work{};
  int patch_depth = 1;
  std::vector<const double*> reads_neighbours{}, writes{};
  std::vector<const double*> others{};  // whatever else it reads or writes
  Timers::Timer* timer = nullptr;
  double time = 0;
  Int order = 0;
};

struct Arrival {
  const BoxIndex* ghosts = nullptr;
  std::function<void()> wait{};
};

// One level's.
class Sweep {
 public:
  struct Shared {
    Timers& timers;
    Failures& failures;
    int level = 0;  // whose jobs are running
  };

  Sweep(const Domain& domain, int level, std::span<const Component> components, Shared& shared)
      : domain_(domain), level_(level), components_(components), shared_(shared) {}

  // A job that reads neighbours of what an earlier one writes cannot come here: the sync between them ends the sweep.
  void add(Job job);
  bool holds(const Timers::Timer& timer) const;
  // Ghosts that are on their way. The patches that do not reach them run first.
  void expect(Arrival arrival) { arrival_ = std::move(arrival); }
  // Until it is reset, jobs run on these boxes of the interior alone.
  void focus(const Boxes* boxes) { focus_ = boxes; }

  void run_jobs();
  // Runs the jobs, and waits for the ghosts in any case.
  void finish();

 private:
  struct Part : PatchBoxes {
    const Component* component;
  };

  std::vector<Part> patches(int depth);
  void run(const std::vector<Job>& jobs, std::span<const Part> boxes, std::vector<double>& seconds);
  void wait_for_ghosts();

  const Domain& domain_;
  int level_;
  std::span<const Component> components_;
  Shared& shared_;
  std::vector<Job> jobs_;
  Arrival arrival_;
  const Boxes* focus_ = nullptr;
  std::map<int, std::vector<Part>> patches_;
};

}  // namespace blackthorn
