// What a schedule asks of a refined grid, and whether it can run on one.
#pragma once

#include "schedule/schedule.hpp"

namespace blackthorn {

// Names each routine that cannot. `is_subcycled`: some levels take more steps than others.
void check_refinability(const Schedule& schedule, const VariableTable& variables, bool is_subcycled,
                        Findings& findings);

// The grid functions that change from stage to stage without being evolved, and whose ghosts a step reads.
std::vector<Variable> derived_with_ghosts(const Schedule& schedule, const VariableTable& variables);

}  // namespace blackthorn
