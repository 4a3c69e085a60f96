#pragma once

#include <string>

namespace blackthorn::generator {

// Declarations for the thorn's namespace, and the descriptor's definitions that go with them.
struct Code {
  std::string bindings, descriptor;
};

}  // namespace blackthorn::generator
