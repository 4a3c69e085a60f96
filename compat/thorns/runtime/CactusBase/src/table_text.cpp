#include "table_text.hpp"

#include <sstream>

namespace CactusBase {
namespace {

template <class Number> std::optional<TableEntry> entry_of_numbers(const std::string& key, const std::string& text) {
  std::vector<Number> numbers;
  for (std::istringstream words(text); !(words >> std::ws).eof();)
    if (!(words >> numbers.emplace_back())) return {};
  return TableEntry{key, numbers};
}

std::optional<TableEntry> read_entry(std::istream& rest) {
  std::string key, value;
  std::getline(rest, key, '=');
  key.erase(key.find_last_not_of(" \t\n") + 1);
  const int first = (rest >> std::ws).peek();
  const bool is_text = first == '"' || first == '\'', is_enclosed = is_text || first == '{';
  if (is_enclosed)
    std::getline(rest.ignore(), value, is_text ? static_cast<char>(first) : '}');
  else
    rest >> value;
  if (rest.fail() || (is_enclosed && rest.eof())) return {};
  if (is_text) return TableEntry{key, value};
  const bool has_real = value.find_first_of(".eE") != std::string::npos;
  return has_real ? entry_of_numbers<double>(key, value) : entry_of_numbers<int>(key, value);
}

}  // namespace

std::optional<std::vector<TableEntry>> parse_table(const std::string& text) {
  std::vector<TableEntry> entries;
  for (std::istringstream rest(text); !(rest >> std::ws).eof();) {
    const auto entry = read_entry(rest);
    if (!entry) return {};
    entries.push_back(*entry);
  }
  return entries;
}

}  // namespace CactusBase
