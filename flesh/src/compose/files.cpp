#include "compose/files.hpp"

#include <fmt/format.h>

namespace blackthorn::compose {

namespace fs = std::filesystem;

bool is_vacant(const fs::path& path) { return !fs::exists(path) || (fs::is_directory(path) && fs::is_empty(path)); }

void check_buildable_path(const fs::path& path, Findings& findings) {
  const auto text = path.string();
  if (const auto at = text.find_first_of(";:#$\"\\[]<>|*?\t\n"); at != std::string::npos)
    findings.error({text}, fmt::format("CMake cannot build under a path with '{}' in it", text[at]));
}

}  // namespace blackthorn::compose
