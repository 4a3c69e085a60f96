// Orders the entries of one bin or group.
#pragma once

#include "schedule/entry.hpp"

namespace blackthorn {

// `siblings` come by thorn name and order of declaration, which settles ties. Their own children must be complete.
// A cycle is reported, and broken.
std::vector<const Entry*> order_siblings(std::vector<const Entry*> siblings, const VariableTable& variables,
                                         Findings& findings);

}  // namespace blackthorn
