// What the executor needs of whoever knows how the ranks and levels fit together.
#pragma once

#include <blackthorn/context.hpp>
#include <blackthorn/stage.hpp>
#include <span>

namespace blackthorn {

class Coupling {
 public:
  // It may leave the level's sweep an Arrival to wait for.
  virtual void copy_ghosts(std::span<const Variable> grid_functions, int level) = 0;
  virtual void interpolate_ghosts(std::span<const Variable> grid_functions, int level) = 0;
  // Whether those ghosts come from a record of the coarser level's step, and not from its present values.
  virtual bool is_recorded(Variable grid_function, int level) const = 0;
  // Around the routines of a stage, which are still waiting in the level's sweep.
  virtual void before_rates(const Stage& stage, int level) = 0;
  virtual void after_rates(int level) = 0;

 protected:
  ~Coupling() = default;
};

}  // namespace blackthorn
