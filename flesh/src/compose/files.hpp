// What making a configuration and making a thorn both do with files.
#pragma once

#include <filesystem>

#include "text/findings.hpp"

namespace blackthorn::compose {

// Nothing is there, or an empty folder.
bool is_vacant(const std::filesystem::path& path);

// Reports the characters that CMake or the build tools would take for syntax.
void check_buildable_path(const std::filesystem::path& path, Findings& findings);

}  // namespace blackthorn::compose
