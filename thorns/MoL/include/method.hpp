// A time integrator, as MoL runs it. The thorn that MoL::ODE_Method selects provides one at STARTUP.
#pragma once

#include <blackthorn/stage.hpp>
#include <string>
#include <vector>

namespace MoL {

struct Method {
  std::string name;
  std::vector<blackthorn::Stage> stages;
};

}  // namespace MoL
