// The memory of a simulation's variables.
#pragma once

#include "grid/arena.hpp"
#include "schedule/variables.hpp"

namespace blackthorn {

class Storage {
 public:
  // Scalars and arrays have their memory from the start.
  explicit Storage(const VariableTable& variables);
  // After this, a grid function gets its memory when it is first asked for.
  void reserve_grid(std::size_t field_length, int copies_of_evolved, int evolved);

  double* field(Variable variable);
  void release(Variable variable);

  // Doubles, or Ints if the variable is an integer.
  void* values(Variable variable);
  std::vector<double> values_as_reals(Variable variable) const;
  void set_values(Variable variable, std::span<const double> values);

  // The numbered copies of an evolved variable. One of them is field(variable).
  std::span<double* const> copies(Variable variable);
  void make_current(Variable variable, int copy);
  // A spare block can take a copy's place, whose block is then released.
  double* allocate_spare() { return arena().allocate(); }
  void replace_copy(Variable variable, int copy, double* spare);

  // Rotates the time levels, and makes copy 0 of each evolved variable its current one.
  void start_step(std::span<const Variable> evolved);

 private:
  struct Level {
    double* field = nullptr;
    std::vector<double> reals;
    std::vector<Int> integers;
  };

  Level& at(Variable variable) { return levels_[variables_.level_index(variable)]; }
  Arena& arena();

  const VariableTable& variables_;
  std::vector<Level> levels_;
  std::vector<std::vector<double*>> copies_;
  std::optional<Arena> arena_;
  std::size_t field_length_ = 0;
  int copies_of_evolved_ = 1;
};

}  // namespace blackthorn
