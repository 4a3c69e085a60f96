// The Driver that thorns get, put together from its roles.
#pragma once

#include "driver/roles.hpp"
#include "driver/variable_role.hpp"

namespace blackthorn {

class GridDriver final : public Driver,
                         public StatusRole,
                         public SetupRole,
                         public VariableRole,
                         public StageRole,
                         public ParallelRole {
 public:
  GridDriver(World& world, RunPlan& plan, Rehearsal& rehearsal, Executor& executor, LevelAccess& levels,
             Failures& failures, std::function<void()> on_new_grid)
      : StatusRole(plan),
        SetupRole(world, plan, std::move(on_new_grid)),
        VariableRole(world, plan, rehearsal, executor, levels),
        StageRole(world, plan, executor),
        ParallelRole(world, executor, failures) {}
};

}  // namespace blackthorn
