#include "generator/members.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "generator/cpp_text.hpp"
#include "text/names.hpp"

namespace blackthorn::generator {

namespace {

using ccl::GroupKind;
using module::RoutineKind;

struct View {
  std::string type, value;
};

// The view of one slot, with the access that `variable` gives.
View view_of(const BoundVariable& variable, std::size_t slot_number, RoutineKind kind) {
  const auto slot = fmt::format("slots[{}]", slot_number);
  const auto made = [](std::string_view name, const std::string& arguments) {
    return View{fmt::format("::blackthorn::{}", name), fmt::format("::blackthorn::{}{{{}}}", name, arguments)};
  };
  const auto& group = *variable.group;
  if (group.kind == GroupKind::grid_function) {
    const auto data = fmt::format("static_cast<double*>({}.data)", slot);
    if (kind == RoutineKind::global)
      return made(variable.is_written ? "WritableVariable" : "Variable", slot + ".handle");
    if (!variable.is_written) return made("Field", data);
    if (kind == RoutineKind::staged) return made("EvolvedField", fmt::format("{0}, {1}.base, {1}.output", data, slot));
    return made(variable.is_read ? "MutableField" : "OutputField", data);
  }
  if (variable.is_written && kind != RoutineKind::global)
    return made("Counter", fmt::format("&scalar<::blackthorn::Int>({})", slot));
  const auto number =
      fmt::format("{}{}", variable.is_written ? "" : "const ", group.is_integer ? "::blackthorn::Int" : "double");
  if (group.kind == GroupKind::array)
    return {fmt::format("std::span<{}>", number), fmt::format("array<{}>({})", number, slot)};
  return {number + "&", fmt::format("scalar<{}>({})", number, slot)};
}

// Several variables of one group and time level as one view, with the access that they all have. Nothing if any of
// them is undeclared.
std::optional<View> view_of_all(const BoundRoutine& routine, const BoundVariable& one,
                                const std::vector<int>& indices) {
  BoundVariable common = one;
  std::vector<std::size_t> slots;
  bool all_readable = true, any_written = false;
  for (const int index : indices) {
    const auto found = std::ranges::find_if(routine.variables, [&](const BoundVariable& other) {
      return other.group == one.group && other.index == index && other.time_level == one.time_level;
    });
    if (found == routine.variables.end()) return {};
    slots.push_back(found - routine.variables.begin());
    all_readable &= found->is_read || routine.kind != RoutineKind::local;
    any_written |= found->is_written;
    common.is_read &= found->is_read;
    common.is_written &= found->is_written;
  }
  const bool holds_counter = one.group->kind == GroupKind::scalar && routine.kind != RoutineKind::global && any_written;
  if (!common.is_written && (!all_readable || holds_counter)) return {};

  std::string type;
  std::vector<std::string> values;
  for (const auto slot : slots) {
    auto view = view_of(common, slot, routine.kind);
    type = std::move(view.type);
    values.push_back(std::move(view.value));
  }
  if (type.ends_with('&')) {
    type.pop_back();
    type = fmt::format("::blackthorn::ScalarGroup<{}, {}>", type, slots.size());
  } else {
    type = fmt::format("std::array<{}, {}>", type, slots.size());
  }
  return View{type, fmt::format("{}{{{}}}", type, join(values))};
}

// "vel[2]" gives "vel".
std::string stem(const std::string& variable) { return variable.substr(0, variable.find('[')); }

// "vel[2]" gives "vel_2".
std::string without_brackets(std::string variable) {
  std::ranges::replace(variable, '[', '_');
  std::erase(variable, ']');
  return variable;
}

struct Candidate {
  const ccl::Thorn* thorn;
  std::string name;
  View view;
};

std::vector<Candidate> candidates_of(const BoundRoutine& routine) {
  std::vector<Candidate> candidates;
  for (std::size_t slot = 0; slot < routine.variables.size(); ++slot) {
    const auto& variable = routine.variables[slot];
    const auto& names = variable.group->variables;
    const auto& name = names[variable.index];
    const auto add = [&](std::string member, const std::optional<View>& view) {
      for (int level = 0; level < variable.time_level; ++level) member += "_p";
      if (view) candidates.push_back({variable.thorn, std::move(member), *view});
    };

    std::vector<int> whole_group, same_stem;
    bool group_name_is_free = true;
    for (int index = 0; index < std::ssize(names); ++index) {
      whole_group.push_back(index);
      if (stem(names[index]) == stem(name)) same_stem.push_back(index);
      group_name_is_free &= stem(names[index]) != variable.group->name;
    }
    add(without_brackets(name), view_of(variable, slot, routine.kind));
    if (name != stem(name) && variable.index == same_stem.front())
      add(stem(name), view_of_all(routine, variable, same_stem));
    if (variable.index == 0 && names.size() > 1 && group_name_is_free)
      add(variable.group->name, view_of_all(routine, variable, whole_group));
  }
  return candidates;
}

bool is_reserved(std::string_view name, RoutineKind kind) {
  return name == "context" || name == "params" || name == "functions" ||
         (kind != RoutineKind::global && name == "patch") ||
         (kind == RoutineKind::staged && (name == "step" || name == "advance" || name == "add_rate"));
}

}  // namespace

std::vector<Member> variable_members(const BoundRoutine& routine, const ccl::Thorn& user, Findings& findings) {
  const auto candidates = candidates_of(routine);
  std::vector<Member> members;
  std::set<std::string> taken;
  for (const auto& candidate : candidates) {
    const bool is_shared = std::ranges::any_of(candidates, [&](const Candidate& other) {
      return other.name == candidate.name && other.thorn != candidate.thorn;
    });
    auto name = candidate.name;
    if (is_shared && candidate.thorn != &user) name = fmt::format("{}_{}", candidate.thorn->implementation, name);
    if (is_cpp_keyword(name) || is_reserved(name, routine.kind)) name += '_';
    if (!taken.insert(name).second)
      findings.error(routine.where, fmt::format("'{}' would have two arguments called '{}'; rename a variable or group",
                                                routine.name, name));
    members.push_back({candidate.view.type, name, candidate.view.value});
  }
  return members;
}

}  // namespace blackthorn::generator
