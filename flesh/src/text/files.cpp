#include "text/files.hpp"

#include <cerrno>
#include <fstream>
#include <sstream>

namespace blackthorn {

namespace fs = std::filesystem;

void write_text(const fs::path& file, std::string_view text) {
  fs::create_directories(file.parent_path());
  std::ofstream stream(file, std::ios::binary);
  if (!(stream << text).flush())
    throw std::system_error(errno, std::generic_category(), "cannot write " + file.string());
}

void write_generated(const fs::path& folder, const std::map<fs::path, std::string>& files) {
  for (const auto& [file, text] : files) {
    std::ostringstream old;
    old << std::ifstream(folder / file, std::ios::binary).rdbuf();
    if (old.str() != text) write_text(folder / file, text);
  }
  for (const auto& entry : fs::directory_iterator(folder / "include"))
    if (entry.is_regular_file() && !files.contains("include" / entry.path().filename())) fs::remove(entry);
}

}  // namespace blackthorn
