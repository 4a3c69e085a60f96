// How variables change under reflections, and where x and y change places.
#pragma once

#include <blackthorn/driver.hpp>

#include "ccl/thorn.hpp"

namespace blackthorn {

// Gives a group's variables both, from its tags and their centrings.
void set_transformations(const ccl::Group& group, std::span<VariableInfo> variables, Findings& findings);
// From their parities alone, as far as those read as a sequence of whole tensors.
void infer_swaps(std::span<VariableInfo> variables);

}  // namespace blackthorn
