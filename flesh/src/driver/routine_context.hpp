// The Context that one scheduled routine gets on one level.
#pragma once

#include "driver/level_access.hpp"

namespace blackthorn {

class RoutineContext final : public Context {
 public:
  RoutineContext(World& world, Driver& driver, LevelAccess& levels, const Entry& routine, int level)
      : world_(world), driver_(driver), levels_(levels), routine_(routine), level_(level) {}

  // A local routine runs later than it is called, when the clock may have moved on.
  void read_clock() { time_ = world_.clock.time(level_); }

  int level() const override { return level_; }
  const Grid& grid() const override { return world_.level_grids[level_]; }
  int iteration() const override { return world_.clock.iteration; }
  double time() const override { return time_; }
  double time_step() const override { return world_.clock.time_step_of(level_); }
  void reject(std::string_view parameter, std::string_view cause) override { world_.reject(parameter, cause); }
  void warn(std::string_view parameter, std::string_view cause) override;
  void info(std::string_view message) override;
  double reduce(Variable variable, Reduction reduction) override;
  double integrate(Variable grid_function) override { return levels_.integrate(grid_function); }
  Driver& driver() override { return driver_; }
  const Driver& driver() const override { return driver_; }
  Levels& levels() override { return levels_; }
  const Levels& levels() const override { return levels_; }

 private:
  void store_object(std::string_view type, std::shared_ptr<void> object) override;
  void* find_object(std::string_view type) const override;
  void* require_object(std::string_view type) const override;

  World& world_;
  Driver& driver_;
  LevelAccess& levels_;
  const Entry& routine_;
  int level_;
  double time_ = 0;
};

}  // namespace blackthorn
