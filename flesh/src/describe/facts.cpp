#include "describe/facts.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "parameters/conversion.hpp"
#include "text/names.hpp"

namespace blackthorn::describe {

namespace {

std::string quoted_if_text(const ccl::Parameter& parameter, const std::string& text) {
  return holds_text(parameter.type) ? '"' + text + '"' : text;
}

}  // namespace

std::vector<Choice> choices(const ccl::Thorn& owner, const ccl::Parameter& parameter, Thorns thorns) {
  std::vector<Choice> all;
  const auto add = [&](const ccl::Range& range, const std::string& added_by) {
    const std::string values = quoted_if_text(parameter, range.text);
    const auto same = std::ranges::find(all, values, &Choice::values);
    if (same == all.end()) {
      all.push_back({values, range.description, added_by});
    } else if (!same->added_by.empty()) {
      same->added_by += " or " + added_by;
    }
  };
  for (const ccl::Range& range : parameter.ranges) add(range, "");
  for (const ccl::Thorn* thorn : thorns) {
    for (const ccl::SharedParameter& shared : thorn->shared_parameters) {
      if (!same_name(shared.implementation, owner.implementation) || !same_name(shared.name, parameter.name)) continue;
      for (const ccl::Range& range : shared.added_ranges) add(range, thorn->name);
    }
  }
  return all;
}

std::string declared_name(const ccl::Parameter& parameter) {
  return parameter.array_size > 0 ? fmt::format("{}[{}]", parameter.name, parameter.array_size) : parameter.name;
}

std::string default_value(const ccl::Parameter& parameter) { return quoted_if_text(parameter, parameter.default_text); }

std::string type_and_steering(const ccl::Parameter& parameter) {
  return fmt::format("{}{}", type_name(parameter.type),
                     parameter.steerable == ccl::Steerable::never ? "" : ", steerable");
}

}  // namespace blackthorn::describe
