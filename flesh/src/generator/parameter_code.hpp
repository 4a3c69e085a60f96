// The struct of a thorn's parameters, and the code that fills it.
#pragma once

#include "generator/code.hpp"
#include "generator/thorn_sources.hpp"

namespace blackthorn::generator {

Code parameter_code(Neighbourhood& neighbourhood, Findings& findings);

}  // namespace blackthorn::generator
