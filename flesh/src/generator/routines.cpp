#include "generator/routines.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "ccl/resolve.hpp"
#include "generator/cpp_text.hpp"
#include "text/names.hpp"

namespace blackthorn::generator {

namespace {

using module::RoutineKind;
using Ancestry = std::span<const ccl::Thorn* const>;

bool has_option(const ccl::ScheduleItem& item, std::string_view option) {
  return std::ranges::any_of(item.options, [&](const std::string& given) { return given.starts_with(option); });
}

// The lower-case names of the groups that are tagged as staged, or lie inside one that is.
std::set<std::string> staged_groups(Ancestry ancestry) {
  std::set<std::string> staged;
  for (std::size_t known = 0;; known = staged.size()) {
    for (const auto* thorn : ancestry)
      for (const auto& item : thorn->schedule) {
        const auto tag = item.tags.find("staged");
        const bool is_tagged = tag != item.tags.end() && (tag->second == "1" || same_name(tag->second, "yes"));
        if (item.is_group && (is_tagged || (!item.parent_is_bin && staged.contains(lower_case(item.parent.text)))))
          staged.insert({lower_case(item.name), lower_case(item.alias)});
      }
    if (staged.size() == known) return staged;
  }
}

void add_variable(std::vector<BoundVariable>& variables, const BoundVariable& added) {
  const auto found = std::ranges::find_if(variables, [&](const BoundVariable& other) {
    return other.group == added.group && other.index == added.index && other.time_level == added.time_level;
  });
  if (found == variables.end()) {
    variables.push_back(added);
  } else {
    found->is_read |= added.is_read;
    found->is_written |= added.is_written;
  }
}

std::vector<BoundVariable> bind_variables(const ccl::ScheduleItem& item, Ancestry ancestry, Findings& findings) {
  std::vector<BoundVariable> variables;
  for (const auto* clause : {&item.reads, &item.writes, &item.invalidates, &item.syncs, &item.triggers}) {
    const bool is_read = clause == &item.reads, is_written = clause == &item.writes;
    for (const auto& access : *clause) {
      const auto found = ccl::resolve(access.name, *ancestry.front(), ancestry, findings);
      if (!found || !(is_read || is_written)) continue;
      for (int index = found->first; index < found->first + found->count; ++index)
        add_variable(variables, {found->thorn, found->group, index, found->time_level, is_read, is_written});
    }
  }
  return variables;
}

RoutineKind kind_of(const ccl::ScheduleItem& item, const std::vector<BoundVariable>& variables,
                    const std::set<std::string>& staged) {
  const bool names_grid_function = std::ranges::any_of(
      variables, [](const BoundVariable& variable) { return variable.group->kind == ccl::GroupKind::grid_function; });
  if (has_option(item, "global") || has_option(item, "meta") || !(names_grid_function || has_option(item, "local")))
    return RoutineKind::global;
  return !item.parent_is_bin && staged.contains(lower_case(item.parent.text)) ? RoutineKind::staged
                                                                              : RoutineKind::local;
}

void check_local_writes(const ccl::ScheduleItem& item, const std::vector<BoundVariable>& variables,
                        Findings& findings) {
  for (const auto& variable : variables) {
    const auto& group = *variable.group;
    const bool is_counter = group.kind == ccl::GroupKind::scalar && group.is_integer;
    if (variable.is_written && group.kind != ccl::GroupKind::grid_function && !is_counter)
      findings.error(item.where,
                     fmt::format("the local routine '{}' runs on many patches at once, so it cannot write '{}': "
                                 "write it in a routine with OPTIONS: global, or count in a CCTK_INT scalar",
                                 item.name, group.variables[variable.index]));
  }
}

void name_argument_types(std::vector<BoundRoutine>& routines, const ccl::Thorn& thorn, Findings& findings) {
  std::set<std::string> taken{"Parameters", "Functions"};
  for (const auto& function : thorn.functions) taken.insert(function.provided_with);
  for (const auto& routine : routines)
    if (!is_cpp_name(routine.name) || !taken.insert(routine.name).second)
      findings.error(routine.where, fmt::format("'{}' already has a meaning in C++ or in the bindings, so it cannot "
                                                "name a routine; rename it, and schedule it AS {}",
                                                routine.name, routine.name));
  for (auto& routine : routines) {
    routine.arguments_type = camel_case(routine.name);
    if (taken.contains(routine.arguments_type)) routine.arguments_type += "Arguments";
    if (!taken.insert(routine.arguments_type).second)
      findings.error(routine.where, fmt::format("the arguments of '{}' would be called {}, which is taken; rename it",
                                                routine.name, routine.arguments_type));
  }
}

}  // namespace

std::string_view to_string(RoutineKind kind) {
  return kind == RoutineKind::global ? "global" : kind == RoutineKind::local ? "local" : "staged";
}

std::vector<BoundRoutine> bind_routines(Ancestry ancestry, Findings& findings) {
  const auto& thorn = *ancestry.front();
  const auto staged = staged_groups(ancestry);
  std::vector<BoundRoutine> routines;
  for (const auto& item : thorn.schedule) {
    const auto variables = bind_variables(item, ancestry, findings);
    if (item.is_group) continue;
    const auto kind = kind_of(item, variables, staged);
    if (kind != RoutineKind::global) check_local_writes(item, variables, findings);

    auto routine = std::ranges::find(routines, item.name, &BoundRoutine::name);
    if (routine == routines.end())
      routine = routines.insert(routine, {item.name, item.description, {}, item.where, kind, {}});
    if (routine->kind != kind)
      findings.error(item.where, fmt::format("'{}' is {} here but {} at line {}; a routine has one kind", item.name,
                                             to_string(kind), to_string(routine->kind), routine->where.line));
    for (const auto& variable : variables) add_variable(routine->variables, variable);
  }
  name_argument_types(routines, thorn, findings);
  return routines;
}

}  // namespace blackthorn::generator
