// Variables and parameters without bindings, for a thorn that runs code written for another framework:
// context.service<DirectAccess>(). Its routines are tagged unchecked=1, and the flesh cannot hold them to anything.
#pragma once

#include <blackthorn/levels.hpp>
#include <blackthorn/module.hpp>

namespace blackthorn {

class DirectAccess {
 public:
  struct Parameter {
    std::string name;
    std::span<const module::Value> values;
    bool is_steerable;  // at any time
  };
  struct Thorn {
    std::string name, implementation;
    std::vector<Parameter> parameters;
  };

  virtual ~DirectAccess() = default;

  // The active ones.
  virtual std::vector<Thorn> thorns() const = 0;
  // Variables are numbered from 0, and those of a group in a row. Driver::describe tells the rest.
  virtual int variable_count() const = 0;
  // In an optional group that nothing writes.
  virtual bool is_absent(Variable variable) const = 0;
  virtual bool is_triggered(Variable variable) const = 0;

  // The memory as it is: doubles, or Ints for an integer scalar or array. The first call for a variable allocates, and
  // must not come from a local routine.
  virtual void* data(Variable variable, int level) = 0;
  // Does what READS with the region `everywhere` does before an unchecked routine. All ranks call it together.
  virtual void fill_ghosts(std::span<const Variable> grid_functions, int level) = 0;

  // Has the unchecked routine of a staged group advance a grid function that nothing else does. Up to WRAGH.
  virtual void evolve(Variable grid_function) = 0;
  // Before its ghosts are first filled.
  virtual void set_parity(Variable grid_function, const Index3& parity) = 0;
};

}  // namespace blackthorn
