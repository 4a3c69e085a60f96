// Poison mode: fills what a routine may not read, and what it must write, with NaNs that can be told apart.
#pragma once

#include "execution/level.hpp"
#include "schedule/scheduler.hpp"

namespace blackthorn {

class Poison {
 public:
  Poison(const Domain& domain, Scheduler& scheduler) : domain_(domain), scheduler_(scheduler) {}

  void before(const Entry& routine, Level& level);
  // Throws, naming the routine, if it broke its declaration.
  void after(const Entry& routine, Level& level) const;

  void before_stage(std::span<const Variable> evolved, const Level& level) const;
  void after_stage(const Entry& group, std::span<const Variable> evolved, const Level& level) const;

 private:
  void hide_ghosts_and_invalid_boundary(Variable variable, Level& level);
  void check_written(const Entry& writer, const Use& use, const double* field, const Level& level) const;
  [[noreturn]] void fail(const Entry& writer, const std::string& cause, const Index3& index, int level) const;

  const Domain& domain_;
  Scheduler& scheduler_;
};

}  // namespace blackthorn
