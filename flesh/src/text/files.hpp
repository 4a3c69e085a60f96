// Writing text files. A failure throws, and names the file.
#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <string_view>

namespace blackthorn {

void write_text(const std::filesystem::path& file, std::string_view text);

// Leaves a file that has its text untouched, so that it recompiles nothing, and removes the other files of include/.
void write_generated(const std::filesystem::path& folder, const std::map<std::filesystem::path, std::string>& files);

}  // namespace blackthorn
