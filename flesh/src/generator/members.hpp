// The members through which a routine sees its variables.
#pragma once

#include "generator/routines.hpp"

namespace blackthorn::generator {

struct Member {
  std::string type, name;
  std::string value;  // an expression in `slots`, the call's variables
};

std::vector<Member> variable_members(const BoundRoutine& routine, const ccl::Thorn& user, Findings& findings);

}  // namespace blackthorn::generator
