// The Context that one scheduled routine gets.
#pragma once

#include "run/one_level.hpp"

namespace blackthorn {

// Reports bad input: as a finding while they are being collected, and later by throwing InputError.
void reject_input(World& world, std::string_view parameter, std::string_view cause);

class RoutineContext final : public Context {
 public:
  RoutineContext(World& world, Driver& driver, const Entry& routine)
      : world_(world), driver_(driver), routine_(routine), levels_(world, driver) {}

  // A local routine runs later than it is called, when the clock may have moved on.
  void read_clock() { time_ = world_.clock.time; }

  int level() const override { return 0; }
  double integrate(Variable grid_function) override;
  Levels& levels() override { return levels_; }
  const Levels& levels() const override { return levels_; }
  const Grid& grid() const override { return world_.grid; }
  int iteration() const override { return world_.clock.iteration; }
  double time() const override { return time_; }
  double time_step() const override { return world_.clock.time_step; }
  void reject(std::string_view parameter, std::string_view cause) override { reject_input(world_, parameter, cause); }
  void warn(std::string_view parameter, std::string_view cause) override;
  void info(std::string_view message) override;
  double reduce(Variable variable, Reduction reduction) override;
  Driver& driver() override { return driver_; }
  const Driver& driver() const override { return driver_; }

 private:
  void store_object(std::string_view type, std::shared_ptr<void> object) override;
  void* find_object(std::string_view type) const override;
  void* require_object(std::string_view type) const override;

  World& world_;
  Driver& driver_;
  const Entry& routine_;
  OneLevel levels_;
  double time_ = 0;
};

}  // namespace blackthorn
