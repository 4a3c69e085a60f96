// Whether a quarter turn can give the variables their ghosts.
#pragma once

#include "schedule/schedule.hpp"

namespace blackthorn {

// Reports each group among those that the run differences or moves between levels whose components it cannot exchange.
void check_quarter_turn(const Schedule& schedule, const VariableTable& variables, std::span<const Variable> regridded,
                        Findings& findings);

}  // namespace blackthorn
