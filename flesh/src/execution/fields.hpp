// The memory of one level's grid functions. Each is one block, which holds all of this rank's components.
#pragma once

#include "grid/arena.hpp"
#include "schedule/variables.hpp"

namespace blackthorn {

class Fields {
 public:
  struct Sizes {
    std::size_t length = 0;  // of a block, in doubles; 0 before the grid has memory
    int expected_blocks = 0, copies_of_evolved = 1;
  };

  Fields(const VariableTable& variables, const Sizes& sizes);

  // A grid function gets its memory when it is first asked for.
  double* operator[](Variable variable);
  void release(Variable variable);

  // The numbered copies of an evolved variable. One of them is the variable's own.
  std::span<double* const> copies(Variable variable);
  void make_current(Variable variable, int copy) { at(variable) = copies_[variable.id].at(copy); }
  // A spare block can take a copy's place, whose block is then released.
  double* allocate_spare() { return arena_.allocate(); }
  void replace_copy(Variable variable, int copy, double* spare);

  // Rotates the time levels, and makes copy 0 of each evolved variable its current one.
  void start_step(std::span<const Variable> evolved);

 private:
  double*& at(Variable variable) { return time_levels_[variables_.level_index(variable)]; }

  const VariableTable& variables_;
  Sizes sizes_;
  Arena arena_;
  std::vector<double*> time_levels_;
  std::vector<std::vector<double*>> copies_;
};

}  // namespace blackthorn
