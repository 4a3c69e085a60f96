// Reads thorn lists (.th).
#pragma once

#include "ccl/thorn.hpp"
#include "text/source.hpp"

namespace blackthorn::ccl {

// The thorns' names, each once and without its arrangement. Entries that are not thorns are left out.
std::vector<Name> parse_thorn_list(const Source& source, Findings& findings);

}  // namespace blackthorn::ccl
