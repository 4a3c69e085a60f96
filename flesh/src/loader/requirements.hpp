// What a thorn needs from the thorns beside it, in a run or in a configuration.
#pragma once

#include "ccl/thorn.hpp"

namespace blackthorn {

struct Requirement {
  std::string what;  // "the implementation 'Grid'"
  std::function<bool(const ccl::Thorn&)> is_met_by;
};

// They refer to `thorn`, which must outlive them.
std::vector<Requirement> requirements_of(const ccl::Thorn& thorn);

}  // namespace blackthorn
