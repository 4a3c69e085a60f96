// The readers that give a syntax tree its meaning.
#pragma once

#include <algorithm>

#include "ccl/syntax.hpp"
#include "text/names.hpp"

namespace blackthorn::ccl {

inline constexpr int max_array_length = 10000;

// In this order: the later files use the parameters.
void read_parameters(const Syntax& file, const Reader& reader, Thorn& thorn);
void read_interface(const Syntax& file, const Reader& reader, Thorn& thorn);
void read_schedule(const Syntax& file, const Reader& reader, Thorn& thorn);

// Parts of interface.ccl.
void read_group(const Syntax& syntax, Visibility visibility, const Reader& reader, Thorn& thorn);
void read_functions(const Syntax& file, const Reader& reader, Thorn& thorn);
// "CCTK_REAL" or "CCTK_INT", with an error if the type is neither.
std::string read_number_type(const Syntax& type, const Reader& reader);

Expression read_expression(const Syntax& syntax, const Reader& reader, const Thorn& thorn, bool knows_index = false);
Expression both(const Expression& a, const Expression& b);
Expression negation(const Expression& expression);

// The item of that name, in any case, or null.
template <typename Items> auto* find_named(Items& items, std::string_view name) {
  const auto found =
      std::find_if(items.begin(), items.end(), [&](const auto& item) { return same_name(item.name, name); });
  return found == items.end() ? nullptr : &*found;
}

inline bool contains_name(const std::vector<std::string>& names, std::string_view name) {
  return std::any_of(names.begin(), names.end(), [&](const std::string& other) { return same_name(other, name); });
}

// The names by which the thorn knows its own parameters and those that it shares.
std::vector<std::string> parameter_names(const Thorn& thorn);

// Cactus lets a type or a bin start with CCTK_. The result is in lower case.
inline std::string without_cctk(std::string_view word) {
  const std::string lower = lower_case(word);
  return lower.starts_with("cctk_") ? lower.substr(5) : lower;
}

}  // namespace blackthorn::ccl
