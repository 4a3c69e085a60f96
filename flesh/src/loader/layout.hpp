// Where things are. A build tree and an installation look the same from the program, wherever they have been moved.
#pragma once

#include <filesystem>

namespace blackthorn::layout {

std::filesystem::path program();
inline std::filesystem::path prefix() { return program().parent_path().parent_path(); }
inline std::filesystem::path shipped_modules() { return prefix() / "lib/blackthorn/thorns"; }
inline std::filesystem::path cmake_package() { return prefix() / "lib/cmake/Blackthorn"; }
inline std::filesystem::path data() { return prefix() / "share/blackthorn"; }

// Inside a configuration's folder.
inline constexpr const char* configuration_record = "configuration.json";
inline constexpr const char* configuration_modules = "thorns";

// The extensions of a test suite beside its module, and of the link from a configuration's copy to the original.
inline constexpr const char* suite = ".suite";
inline constexpr const char* suite_source = ".suite-source";

}  // namespace blackthorn::layout
