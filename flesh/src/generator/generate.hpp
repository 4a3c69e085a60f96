// Turns a thorn's declarations into C++.
#pragma once

#include "generator/thorn_sources.hpp"

namespace blackthorn::generator {

// The text of each file, by its path under `output`: descriptor.cpp, include/<Thorn>/bindings.hpp, and in include/ a
// forwarding header for each exported header that the thorn may use. They are of no use if there were errors.
std::map<std::filesystem::path, std::string> generate(Neighbourhood& neighbourhood, const std::filesystem::path& output,
                                                      Findings& findings);

}  // namespace blackthorn::generator
