// Runs, checks or explains one simulation.
#pragma once

#include <iosfwd>

#include "composition/request.hpp"
#include "grid/ranks.hpp"

namespace blackthorn {

// All of `ranks` call this together, and get the same status. The first prints to `log` and `errors`.
ExitStatus simulate(const RunRequest& request, const Ranks& ranks, std::ostream& log, std::ostream& errors);

}  // namespace blackthorn
