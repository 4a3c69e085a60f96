// Says why a name or a value was refused, and what was probably meant.
#pragma once

#include "parameters/parameters.hpp"

namespace blackthorn {

// Whether a parameter's prefix means this thorn.
bool has_prefix(const ccl::Thorn& thorn, std::string_view prefix);

// "add A or B to ActiveThorns"
std::string activation_advice(const std::vector<std::string>& thorns);

std::string explain_unknown_parameter(std::string_view name, std::span<const ccl::Thorn* const> active,
                                      const KnownThorns& known);
std::string explain_refused_value(const ParameterValue& parameter, const ccl::Value& value, const KnownThorns& known);

}  // namespace blackthorn
