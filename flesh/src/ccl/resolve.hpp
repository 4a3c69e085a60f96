// Finds the variables that a name in a thorn's schedule.ccl means. The generator and the scheduler share this.
#pragma once

#include <span>

#include "ccl/thorn.hpp"

namespace blackthorn::ccl {

struct ResolvedName {
  const Thorn* thorn;
  const Group* group;
  int first, count;  // within group->variables
  int time_level;
};

// Looks in `user` and in what it inherits from `thorns`. Nothing, with an error, if the name is unknown or hidden.
std::optional<ResolvedName> resolve(const Name& name, const Thorn& user, std::span<const Thorn* const> thorns,
                                    Findings& findings);

}  // namespace blackthorn::ccl
