// How a run was made.
#pragma once

#include <blackthorn/driver.hpp>

namespace IOUtil {

// The same for two runs if their thorns and the parameters that cannot be steered are.
std::string fingerprint(const blackthorn::RunInfo& run);

// A JSON list with one item for each start of the simulation: those in `earlier`, and then this one.
std::string provenance(std::string_view earlier, const blackthorn::Context& context, int ranks,
                       std::optional<int> recovered_iteration);

}  // namespace IOUtil
