// The service that gives variables and parameters to thorns without bindings.
#pragma once

#include "driver/world.hpp"
#include "execution/executor.hpp"

namespace blackthorn {

// The world's own, which nothing else may change.
struct Amendable {
  VariableTable& variables;
  Schedule& schedule;
};

// Adds DirectAccess to the world's services.
void provide_direct_access(World& world, Amendable amendable, Executor& executor);

}  // namespace blackthorn
