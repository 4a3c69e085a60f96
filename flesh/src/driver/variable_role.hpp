// Variables by name, and their data on level 0.
#pragma once

#include "driver/level_access.hpp"
#include "schedule/rehearsal.hpp"

namespace blackthorn {

class VariableRole : public virtual VariableAccess {
 public:
  VariableRole(World& world, const RunPlan& plan, Rehearsal& rehearsal, Executor& executor, LevelAccess& levels)
      : world_(world), plan_(plan), rehearsal_(rehearsal), executor_(executor), levels_(levels) {}

  std::vector<Variable> find_variables(std::string_view list, std::string_view parameter) final;
  const VariableInfo& describe(Variable variable) const final { return world_.variables[variable].info; }
  bool is_available(Variable variable) const final;
  FieldData read(Variable grid_function, Region region) final;
  std::vector<double> read_values(Variable scalar_or_array) final;
  double* write(WritableVariable grid_function, Region region) final;
  void write_values(WritableVariable scalar_or_array, std::span<const double> values) final;
  std::vector<Variable> state() const final;
  std::optional<Index3> find_outside(Variable grid_function, double lowest, double highest) final {
    return levels_.find_outside(grid_function, 0, lowest, highest);
  }

 private:
  World& world_;
  const RunPlan& plan_;
  Rehearsal& rehearsal_;
  Executor& executor_;
  LevelAccess& levels_;
};

}  // namespace blackthorn
