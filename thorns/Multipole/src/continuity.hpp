#pragma once

#include <blackthorn/context.hpp>
#include <string>

namespace Multipole {

// Has a recovery warn if a name in the files stood for another field. `variables` is the parameter.
void watch_sources(blackthorn::Context& context, const std::string& variables);

}  // namespace Multipole
