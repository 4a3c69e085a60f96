// How a group's variables change sign under the three reflections.
#pragma once

#include <blackthorn/grid.hpp>

#include "ccl/thorn.hpp"

namespace blackthorn {

// One for each variable, from the tags `parities`, or `tensortypealias` and `tensorparity`.
std::vector<Index3> parities_of(const ccl::Group& group, Findings& findings);

}  // namespace blackthorn
