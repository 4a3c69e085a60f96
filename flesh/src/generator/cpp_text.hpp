// Names and strings as C++ spells them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace blackthorn::generator {

bool is_cpp_keyword(std::string_view name);
// Made of letters, digits and underscores, and no keyword.
bool is_cpp_name(std::string_view name);
// Why the name cannot be a thorn's, and so a namespace's. Empty if it can.
std::string fault_in_thorn_name(const std::string& name);
// A keyword gains an underscore.
std::string cpp_name(std::string_view name);
// "do_thing" becomes "DoThing".
std::string camel_case(std::string_view name);
std::string string_literal(std::string_view text);
// "const std::array<type, N> name{...};" with one item on each line.
std::string array_definition(std::string_view type, std::string_view name, const std::vector<std::string>& items);
// "  // text" on one line, or nothing.
std::string trailing_comment(std::string_view text);

}  // namespace blackthorn::generator
