// What the terminal's descriptions and the reference both say about a parameter.
#pragma once

#include "describe/describe.hpp"

namespace blackthorn::describe {

struct Choice {
  std::string values, description;
  std::string added_by;  // the thorns that extend the parameter with it, if it is not the parameter's own
};

std::vector<Choice> choices(const ccl::Thorn& owner, const ccl::Parameter& parameter, Thorns thorns);

// "name", or "name[3]" for an array of three.
std::string declared_name(const ccl::Parameter& parameter);
// In parameter-file syntax.
std::string default_value(const ccl::Parameter& parameter);
// "REAL", "INT, steerable"
std::string type_and_steering(const ccl::Parameter& parameter);

}  // namespace blackthorn::describe
