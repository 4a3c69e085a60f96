// What each scheduled routine receives, over all of its schedule entries.
#pragma once

#include <span>

#include "ccl/thorn.hpp"

namespace blackthorn::generator {

// One time level of one variable: a slot of the call.
struct BoundVariable {
  const ccl::Thorn* thorn;
  const ccl::Group* group;
  int index, time_level;
  bool is_read = false, is_written = false;
};

struct BoundRoutine {
  std::string name, description;
  std::string arguments_type;
  Location where;
  module::RoutineKind kind;
  std::vector<BoundVariable> variables;
};

// `ancestry` starts with the thorn itself.
std::vector<BoundRoutine> bind_routines(std::span<const ccl::Thorn* const> ancestry, Findings& findings);

std::string_view to_string(module::RoutineKind kind);

}  // namespace blackthorn::generator
