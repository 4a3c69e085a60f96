// A table as text: "order=4 name='text' list={1 2 3}".
#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace CactusBase {

struct TableEntry {
  std::string key;
  // Numbers are integers unless one of them is written as a real.
  std::variant<std::string, std::vector<int>, std::vector<double>> value;
};

// Nothing if the text is malformed, or a number does not fit its type.
std::optional<std::vector<TableEntry>> parse_table(const std::string& text);

}  // namespace CactusBase
