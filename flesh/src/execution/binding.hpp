// Gives a routine the memory of what it READS and WRITES.
#pragma once

#include "execution/level.hpp"
#include "execution/values.hpp"

namespace blackthorn {

std::vector<module::Slot> bind_variables(const Domain& domain, const Entry& routine, Values& values, Level& level);

// A job without work, which lists the fields that a local routine touches.
Job fields_touched(const Domain& domain, const Entry& routine, Level& level);

}  // namespace blackthorn
