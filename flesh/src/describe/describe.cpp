#include "describe/describe.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <blackthorn/errors.hpp>

#include "describe/facts.hpp"
#include "parameters/hints.hpp"
#include "text/names.hpp"

namespace blackthorn::describe {

namespace {

std::string listed(const std::vector<ccl::Name>& names) {
  std::vector<std::string> texts;
  texts.reserve(names.size());
  for (const ccl::Name& name : names) texts.push_back(name.text);
  return join(texts);
}

std::string line_if_any(std::string_view label, const std::string& text) {
  return text.empty() ? "" : fmt::format("  {}{}\n", label, text);
}

std::string section(std::string_view title, const std::string& body) {
  return body.empty() ? "" : fmt::format("\n{}\n{}\n{}", title, std::string(title.size(), '-'), body);
}

std::string parameter_text(const ccl::Thorn& owner, const ccl::Parameter& parameter, Thorns thorns) {
  std::string text =
      fmt::format("{}::{} = {}  ({})\n{}", owner.name, declared_name(parameter), default_value(parameter),
                  type_and_steering(parameter), line_if_any("", parameter.description));
  text += line_if_any("In use if ", parameter.in_use_text);
  const std::vector<Choice> all = choices(owner, parameter, thorns);
  std::size_t width = 0;
  for (const Choice& choice : all) width = std::max(width, choice.values.size());
  for (const Choice& choice : all) {
    text += fmt::format("    {:<{}}  {}{}\n", choice.values, width, choice.description,
                        choice.added_by.empty() ? "" : " (needs " + choice.added_by + ")");
  }
  return text;
}

std::string group_text(const ccl::Thorn& owner, const ccl::Group& group) {
  constexpr std::array kinds{"scalar", "array", "grid function"};
  constexpr std::array visibilities{"private", "protected", "public"};
  std::vector<std::string> tags;
  for (const auto& [key, value] : group.tags) tags.push_back(fmt::format("{}=\"{}\"", key, value));
  return fmt::format("{}::{}  ({} {} {}{})\n", owner.name, group.name,
                     visibilities.at(static_cast<std::size_t>(group.visibility)), group.is_integer ? "INT" : "REAL",
                     kinds.at(static_cast<std::size_t>(group.kind)),
                     group.time_levels > 1 ? fmt::format(", {} time levels", group.time_levels) : "") +
         line_if_any("", group.description) + line_if_any("  variables: ", join(group.variables, " ")) +
         line_if_any("  tags: ", join(tags, " "));
}

std::string schedule_text(const ccl::Thorn& thorn) {
  std::string text;
  for (const ccl::ScheduleItem& item : thorn.schedule) {
    const std::string place = (item.parent_is_bin ? " at " : " in ") + item.parent.text;
    text +=
        fmt::format("{}{}{}{}\n{}", item.is_group ? "group " : "", item.alias, item.parent.text.empty() ? "" : place,
                    item.condition.root ? ", depending on the parameters" : "", line_if_any("", item.description));
  }
  return text;
}

std::string thorn_text(const ccl::Thorn& thorn, Thorns thorns) {
  std::vector<std::string> shared, provided, used, headers;
  for (const ccl::SharedParameter& parameter : thorn.shared_parameters) {
    std::vector<std::string> added;
    for (const ccl::Range& range : parameter.added_ranges) added.push_back('"' + range.text + '"');
    shared.push_back(fmt::format("{}::{}{}{}\n", parameter.implementation, parameter.name,
                                 added.empty() ? "" : ", to which it adds ", join(added)));
  }
  for (const ccl::Function& function : thorn.functions) {
    if (!function.provided_with.empty()) provided.push_back(function.name);
    if (function.is_used) used.push_back(function.name);
  }
  for (const ccl::Header& header : thorn.exported_headers) headers.push_back(header.exported_as);
  std::string parameters, groups;
  for (const ccl::Parameter& parameter : thorn.parameters) parameters += parameter_text(thorn, parameter, thorns);
  for (const ccl::Group& group : thorn.groups) groups += group_text(thorn, group);

  return fmt::format("Thorn {}\n", thorn.name) + line_if_any("implements: ", thorn.implementation) +
         line_if_any("inherits: ", listed(thorn.inherits)) + line_if_any("requires: ", listed(thorn.required_thorns)) +
         line_if_any("provides functions: ", join(provided)) + line_if_any("uses functions: ", join(used)) +
         line_if_any("exports headers: ", join(headers)) + section("Parameters, with their defaults", parameters) +
         section("Other thorns' parameters", join(shared, "")) + section("Variables", groups) +
         section("Schedule", schedule_text(thorn));
}

// An index in the name is ignored: vel[0] is described with its group.
std::vector<std::string> members_named(std::string_view name, const ccl::Thorn& thorn, Thorns thorns) {
  const auto is_meant = [&](std::string_view other) {
    return same_name(name.substr(0, name.find('[')), other.substr(0, other.find('[')));
  };
  std::vector<std::string> texts;
  for (const ccl::Parameter& parameter : thorn.parameters) {
    if (is_meant(parameter.name)) texts.push_back(parameter_text(thorn, parameter, thorns));
  }
  for (const ccl::Group& group : thorn.groups) {
    if (is_meant(group.name) || std::ranges::any_of(group.variables, is_meant))
      texts.push_back(group_text(thorn, group));
  }
  return texts;
}

std::vector<std::string> every_name(Thorns thorns, bool with_prefix) {
  std::vector<std::string> names;
  for (const ccl::Thorn* thorn : thorns) {
    const auto add = [&](const std::string& name) {
      if (with_prefix) {
        names.insert(names.end(), {thorn->name + "::" + name, thorn->implementation + "::" + name});
      } else {
        names.push_back(name);
      }
    };
    if (!with_prefix) names.insert(names.begin(), {thorn->name, thorn->implementation});
    for (const ccl::Parameter& parameter : thorn->parameters) add(parameter.name);
    for (const ccl::Group& group : thorn->groups) {
      add(group.name);
      std::ranges::for_each(group.variables, add);
    }
  }
  return names;
}

}  // namespace

std::string thorn_table(Thorns thorns) {
  std::size_t width = std::string_view("Implements").size();
  for (const ccl::Thorn* thorn : thorns) width = std::max({width, thorn->name.size(), thorn->implementation.size()});
  const auto row = [&](std::string_view name, std::string_view implementation, std::string_view inherits) {
    const std::string text = fmt::format("{0:<{3}}  {1:<{3}}  {2}", name, implementation, inherits, width);
    return text.substr(0, text.find_last_not_of(' ') + 1) + '\n';
  };
  std::string text = row("Thorn", "Implements", "Inherits");
  for (const ccl::Thorn* thorn : thorns) text += row(thorn->name, thorn->implementation, listed(thorn->inherits));
  return text;
}

std::string by_name(std::string_view name, Thorns thorns) {
  const std::size_t colons = name.find("::");
  const bool has_colons = colons != std::string_view::npos;
  std::vector<std::string> texts;
  for (const ccl::Thorn* thorn : thorns) {
    if (!has_colons && has_prefix(*thorn, name)) texts.push_back(thorn_text(*thorn, thorns));
  }
  if (!texts.empty()) return join(texts, "\n");
  for (const ccl::Thorn* thorn : thorns) {
    if (has_colons && !has_prefix(*thorn, name.substr(0, colons))) continue;
    for (std::string& text : members_named(name.substr(has_colons ? colons + 2 : 0), *thorn, thorns)) {
      texts.push_back(std::move(text));
    }
  }
  if (!texts.empty()) return join(texts, "\n");
  const std::string hint = did_you_mean(name, every_name(thorns, has_colons));
  throw InputError(fmt::format("there is no {}parameter or variable '{}'{}", has_colons ? "" : "thorn, ", name,
                               hint.empty() ? "; 'blackthorn thorns' lists the thorns" : hint));
}

std::string all_parameters(Thorns thorns, bool in_detail) {
  std::string text;
  for (const ccl::Thorn* thorn : thorns) {
    for (const ccl::Parameter& parameter : thorn->parameters) {
      text += in_detail ? parameter_text(*thorn, parameter, thorns)
                        : fmt::format("{}::{}\n", thorn->name, declared_name(parameter));
    }
  }
  return text;
}

}  // namespace blackthorn::describe
