// Turns the value of an expression into a value of a parameter: of its type, and within its ranges.
#pragma once

#include "par/value.hpp"
#include "parameters/parameters.hpp"

namespace blackthorn {

// "Thorn::name"
std::string full_name(const ParameterValue& parameter);
// "REAL", as param.ccl spells it.
std::string_view type_name(ccl::ParameterType type);
bool holds_text(ccl::ParameterType type);

// Nothing if the value is of another kind.
std::optional<ccl::Value> to_type(ccl::ParameterType type, const par::Value& value);
// "an integer"
std::string_view expected_value(ccl::ParameterType type);

// Whether the text of a range makes sense for the type.
bool is_valid_range(ccl::ParameterType type, const ccl::Range& range);
// The value, with a keyword spelt as declared. Nothing if no range holds it.
std::optional<ccl::Value> within_ranges(const ParameterValue& parameter, const ccl::Value& value);

}  // namespace blackthorn
