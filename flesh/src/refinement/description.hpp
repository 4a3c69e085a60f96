// The levels as `check` prints them.
#pragma once

#include <string>

#include "refinement/hierarchy.hpp"

namespace blackthorn {

// Their sizes and cost; and with several ranks, how evenly these share them. `time_step` is that of level 0.
std::string describe_levels(const Hierarchy& hierarchy, double time_step);

}  // namespace blackthorn
