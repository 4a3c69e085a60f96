// The hook for thorns that were written for another framework. A build links one adapter, or none.
#pragma once

#include "ccl/thorn.hpp"
#include "compose/compose.hpp"

namespace blackthorn::adapter {

// If the list names foreign thorns, this writes a native thorn for each under `folder`, and changes the list and the
// request's sources to suit. False, with errors, if that cannot be done.
bool adapt(std::vector<ccl::Name>& list, compose::Request& request, const std::filesystem::path& folder,
           Findings& findings);

}  // namespace blackthorn::adapter
