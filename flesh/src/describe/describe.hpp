// Explains thorns, from their declarations.
#pragma once

#include <span>

#include "ccl/thorn.hpp"

namespace blackthorn::describe {

using Thorns = std::span<const ccl::Thorn* const>;

// A table with one row for each thorn.
std::string thorn_table(Thorns thorns);

// `name` is a thorn or an implementation, or a parameter, group or variable with or without its prefix.
// Throws InputError, with the nearest name, if it is none of these.
std::string by_name(std::string_view name, Thorns thorns);

// Every parameter: its name alone, or all about it.
std::string all_parameters(Thorns thorns, bool in_detail);

// The manual's parameter reference, in Markdown.
std::string reference(Thorns thorns);

}  // namespace blackthorn::describe
