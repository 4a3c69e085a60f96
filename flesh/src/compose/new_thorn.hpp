// Writes a small working thorn from the template in flesh/templates/thorn/.
#pragma once

#include <filesystem>

#include "text/findings.hpp"

namespace blackthorn::compose {

// If `findings` has errors nothing was written.
void write_new_thorn(const std::string& name, const std::filesystem::path& folder, Findings& findings);

}  // namespace blackthorn::compose
