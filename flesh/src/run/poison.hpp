// Poison mode: fills what a routine may not read, and what it must write, with NaNs that can be told apart.
#pragma once

#include "run/storage.hpp"
#include "run/world.hpp"
#include "schedule/scheduler.hpp"

namespace blackthorn {

class Poison {
 public:
  Poison(const World& world, Storage& storage, Scheduler& scheduler)
      : world_(world), storage_(storage), scheduler_(scheduler) {}

  void before(const Entry& routine);
  // Throws, naming the routine, if it broke its declaration.
  void after(const Entry& routine) const;

  // For a stage's output.
  void mark_unwritten(double* field) const;
  void check_written(const std::string& writer, Variable variable, const double* field, ccl::Extent extent) const;

 private:
  void hide_ghosts_and_invalid_boundary(Variable variable);
  [[noreturn]] void fail(const std::string& writer, const std::string& cause, const Index3& index) const;

  const World& world_;
  Storage& storage_;
  Scheduler& scheduler_;
};

}  // namespace blackthorn
