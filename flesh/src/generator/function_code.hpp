// Aliased functions: the calls of those that a thorn uses, and the entry points of those that it provides.
#pragma once

#include "ccl/thorn.hpp"
#include "generator/code.hpp"

namespace blackthorn::generator {

Code function_code(const ccl::Thorn& thorn, Findings& findings);

}  // namespace blackthorn::generator
