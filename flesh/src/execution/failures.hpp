// Turns an exception on any rank into one failure on all.
#pragma once

#include <blackthorn/grid.hpp>
#include <functional>

#include "grid/ranks.hpp"

namespace blackthorn {

// "point [1, 2, 3] of level 4"
std::string name_point(const Index3& index, int level);

// For use inside a catch block. A blow-up's place is added to its message if its level is among the grids.
Failure current_failure(std::span<const Grid> grids, double time, Int order, std::optional<int> level = {});

class Failures {
 public:
  explicit Failures(const Ranks& ranks) : ranks_(ranks) {}

  // Keeps a local routine's failure until the ranks next agree. Meanwhile this rank goes on, in step with the others.
  void hold(Failure failure);
  // Throws the first failure of any rank; or returns what the ranks reported.
  Report agree(bool is_interrupted = false, double wall_seconds = 0);
  void fail_together(const std::function<void()>& work, std::span<const Grid> grids = {});

  // The last agreement, after an exception has left the schedule. Nothing if the other ranks do not come.
  std::optional<Failure> conclude(Failure caught);
  // What to report in that case.
  const Failure& own() const { return *held_; }

 private:
  Report exchange(const Report& mine);

  const Ranks& ranks_;
  std::optional<Failure> held_;
  bool is_concluded_ = false;
};

}  // namespace blackthorn
