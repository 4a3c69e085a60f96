// Finds the settings that have no effect.
#pragma once

#include "parameters/parameters.hpp"

namespace blackthorn {

struct UnusedSetting {
  std::string name;  // "Thorn::name[2]"
  Location where;
  std::string message;
};

// A setting has no effect if its IN_USE condition is false, or if it belongs to thorns of which nothing runs.
// `composition` answers what conditions ask about thorns and functions. Faults in conditions go to `findings`.
std::vector<UnusedSetting> unused_settings(const Parameters& parameters, std::span<const ccl::Thorn* const> active,
                                           const ccl::Environment& composition, Findings& findings);

}  // namespace blackthorn
