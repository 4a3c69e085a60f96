// A thorn in one simulation.
#pragma once

#include "ccl/thorn.hpp"

namespace blackthorn {

struct ActiveThorn {
  const ccl::Thorn* declarations;
  const module::Descriptor* descriptor;  // null for the built-in thorns
  ccl::Environment environment{};
  std::shared_ptr<const void> parameters{};
  std::vector<module::FunctionSlot> functions{};
};

}  // namespace blackthorn
