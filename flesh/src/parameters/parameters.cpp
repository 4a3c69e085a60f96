#include "parameters/parameters.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "parameters/assignments.hpp"
#include "parameters/conversion.hpp"
#include "parameters/hints.hpp"
#include "text/names.hpp"

namespace blackthorn {

namespace {

// A thorn's own name comes before another thorn's implementation of the same name.
template <class Values> auto* find_in(Values& values, std::string_view prefix, std::string_view name) {
  decltype(&values.front()) found = nullptr;
  for (auto& value : values) {
    if (!same_name(value.declaration->name, name)) continue;
    if (same_name(value.thorn->name, prefix)) return &value;
    if (same_name(value.thorn->implementation, prefix)) found = &value;
  }
  return found;
}

template <class Values> auto* find_in(Values& values, std::string_view full_name) {
  const std::size_t colons = full_name.find("::");
  const std::string_view name = colons == std::string_view::npos ? "" : full_name.substr(colons + 2);
  return find_in(values, full_name.substr(0, colons), name.substr(0, name.find('[')));
}

void add_ranges(ParameterValue& parameter, const std::vector<ccl::Range>& ranges, Findings& findings) {
  const ccl::ParameterType type = parameter.declaration->type;
  for (const ccl::Range& range : ranges) {
    const auto repeats = [&](const ccl::Range& other) {
      return type == ccl::ParameterType::keyword ? same_name(other.text, range.text) : other.text == range.text;
    };
    if (!is_valid_range(type, range)) {
      findings.error(range.where, fmt::format("'{}' is not a range for the {} parameter {}", range.text,
                                              type_name(type), full_name(parameter)));
    } else if (std::ranges::none_of(parameter.ranges, repeats)) {
      parameter.ranges.push_back(range);
    }
  }
}

void share(const ccl::Thorn& user, const ccl::SharedParameter& shared, ParameterValue& parameter, Findings& findings) {
  if (parameter.declaration->scope == ccl::Scope::private_) {
    findings.error(shared.where,
                   fmt::format("thorn {} cannot share {}, which is private", user.name, full_name(parameter)));
  } else if (parameter.declaration->type != shared.type) {
    findings.error(shared.where, fmt::format("thorn {} shares {} as {}, but it is {}", user.name, full_name(parameter),
                                             type_name(shared.type), type_name(parameter.declaration->type)));
  } else {
    add_ranges(parameter, shared.added_ranges, findings);
  }
}

void set_default(ParameterValue& parameter, const std::string& base_name, Findings& findings) {
  const ccl::Parameter& declaration = *parameter.declaration;
  std::string text = declaration.default_text;
  for (const std::string_view variable : {"${parfile}", "$parfile"}) {
    if (const std::size_t at = text.find(variable); at != std::string::npos) {
      text.replace(at, variable.size(), base_name);
      break;
    }
  }
  const auto typed = to_type(declaration.type, {text});
  const auto value = typed ? within_ranges(parameter, *typed) : std::nullopt;
  if (!value) {
    findings.error(declaration.where, fmt::format("the default '{}' of {} is not {}", text, full_name(parameter),
                                                  typed ? "in its ranges" : expected_value(declaration.type)));
  }
  const auto zero = to_type(declaration.type, {par::Integer{0}});
  parameter.default_value = value.value_or(typed.value_or(zero.value_or(0)));
  parameter.values.assign(static_cast<std::size_t>(std::max(declaration.array_size, 1)), parameter.default_value);
}

}  // namespace

Parameters::Parameters(std::span<const ccl::Thorn* const> active, const par::File& file, const KnownThorns& known,
                       Findings& findings)
    : active_(active.begin(), active.end()) {
  for (const ccl::Thorn* thorn : active_) {
    for (const ccl::Parameter& declaration : thorn->parameters) {
      add_ranges(values_.emplace_back(ParameterValue{thorn, &declaration, {}, {}, {}}), declaration.ranges, findings);
    }
  }
  for (const ccl::Thorn* thorn : active_) {
    for (const ccl::SharedParameter& shared : thorn->shared_parameters) {
      if (ParameterValue* parameter = find_in(values_, shared.implementation, shared.name)) {
        share(*thorn, shared, *parameter, findings);
      } else if (std::ranges::any_of(active,
                                     [&](const auto* other) { return has_prefix(*other, shared.implementation); })) {
        // An implementation that is not active is reported with the thorn's other requirements.
        findings.error(shared.where,
                       explain_unknown_parameter(shared.implementation + "::" + shared.name, active, known));
      }
    }
  }
  for (ParameterValue& parameter : values_) set_default(parameter, file.base_name, findings);
  apply_assignments(
      file, active, known, [&](std::string_view name) { return find_in(values_, name); }, findings);
}

const ParameterValue* Parameters::find(std::string_view full_name) const { return find_in(values_, full_name); }

const ParameterValue* Parameters::find(const ccl::Thorn& user, std::string_view local_name) const {
  const ParameterValue* global = nullptr;
  for (const ParameterValue& parameter : values_) {
    if (!same_name(parameter.declaration->name, local_name)) continue;
    if (parameter.thorn->name == user.name) return &parameter;
    if (parameter.declaration->scope == ccl::Scope::global) global = &parameter;
  }
  for (const ccl::SharedParameter& shared : user.shared_parameters) {
    if (same_name(shared.local_name, local_name)) return find_in(values_, shared.implementation, shared.name);
  }
  return global;
}

std::string Parameters::resolved_file() const {
  std::string text;
  for (const ccl::Thorn* thorn : active_) text += fmt::format("ActiveThorns = \"{}\"\n", thorn->name);
  return text + assignments(/*only_defaults=*/false);
}

std::string Parameters::assignments(bool only_defaults) const {
  std::string text;
  const ccl::Thorn* section = nullptr;
  for (const ParameterValue& parameter : values_) {
    if (only_defaults && parameter.assigned_at) continue;
    if (parameter.thorn != section) text += '\n';
    section = parameter.thorn;
    std::vector<std::string> items;
    for (const ccl::Value& value : parameter.values) items.push_back(to_par_syntax(value));
    const bool is_array = parameter.declaration->array_size > 0;
    text += fmt::format("{} = {}\n", full_name(parameter), is_array ? '[' + join(items) + ']' : items.front());
  }
  return text;
}

}  // namespace blackthorn
