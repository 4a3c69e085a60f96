#include "loader/counterparts.hpp"

#include <fstream>

#include "loader/layout.hpp"
#include "text/names.hpp"

namespace blackthorn {

std::optional<std::string> counterpart_advice(std::string_view thorn) {
  std::ifstream table(layout::data() / "thorns/counterparts.txt");
  for (std::string line; std::getline(table, line);) {
    const std::size_t colon = line.find(": ");
    if (line.starts_with('#') || colon == std::string::npos) continue;
    for (const std::string& name : split_words(line.substr(0, colon))) {
      if (same_name(name, thorn)) return line.substr(colon + 2);
    }
  }
  return {};
}

}  // namespace blackthorn
