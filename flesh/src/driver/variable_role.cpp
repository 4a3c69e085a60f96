#include "driver/variable_role.hpp"

#include <fmt/format.h>

#include "schedule/refinability.hpp"
#include "text/names.hpp"

namespace blackthorn {

namespace {

bool is_set_in_recovery(const Schedule& schedule, Variable variable) {
  bool is_set = schedule.is_counter(variable);
  for (const char* bin : bins::recovery)
    for (const Entry* entry : schedule.bin(bin))
      for_each_routine(*entry,
                       [&](const Entry& routine) { is_set = is_set || find_use(routine.writes, variable) != nullptr; });
  return is_set;
}

}  // namespace

std::vector<Variable> VariableRole::find_variables(std::string_view list, std::string_view parameter) {
  std::vector<Variable> found;
  const auto add = [&](Variable variable) {
    if (!rehearsal_.scheduler().is_available(variable)) return false;
    if (std::ranges::find(found, variable) == found.end()) found.push_back(variable);
    rehearsal_.expect_read(variable);
    return true;
  };
  const auto refuse = [&](const std::string& cause) {
    world_.reject(parameter, parameter.empty() ? cause : fmt::format("{}: {}", parameter, cause));
  };
  for (const std::string& name : split_words(list)) {
    if (same_name(name, "all")) {
      for (int id = 0; id < world_.variables.count(); ++id)
        if (!world_.schedule.is_absent({id})) add({id});
      continue;
    }
    const std::vector<Variable> members = world_.variables.find(name);
    if (members.empty()) {
      std::vector<std::string> known = world_.variables.known_names();
      const auto unqualified = std::ranges::find_if(
          known, [&](const std::string& full) { return same_name(full.substr(full.find("::") + 2), name); });
      refuse(fmt::format(
          "no active thorn has a variable or group '{}'{}", name,
          unqualified != known.end() ? "; did you mean '" + *unqualified + "'?" : did_you_mean(name, known)));
    } else if (std::ranges::count_if(members, add) == 0) {
      refuse(fmt::format("nothing in this run writes '{}'", name));
    }
  }
  return found;
}

bool VariableRole::is_available(Variable variable) const {
  return (world_.is_checking ? rehearsal_.scheduler() : executor_.scheduler()).is_available(variable);
}

FieldData VariableRole::read(Variable grid_function, Region region) {
  return levels_.read(grid_function, 0, region == Region::everywhere ? Ghosts::copied : Ghosts::none);
}

std::vector<double> VariableRole::read_values(Variable scalar_or_array) {
  check_kind(world_.variables, scalar_or_array, false);
  executor_.scheduler().require(std::array{Use{scalar_or_array, ccl::Extent::interior}}, nullptr, 0);
  executor_.finish();
  executor_.settle(scalar_or_array);
  return executor_.values().as_reals(scalar_or_array);
}

double* VariableRole::write(WritableVariable grid_function, Region region) {
  if (levels_.is_refined())
    throw std::logic_error("Driver::write would reach level 0 alone of this refined grid; use Levels::write");
  return levels_.write(grid_function, 0, region);
}

void VariableRole::write_values(WritableVariable scalar_or_array, std::span<const double> values) {
  check_kind(world_.variables, scalar_or_array, false);
  executor_.settle(scalar_or_array);
  executor_.values().set(scalar_or_array, values);
  executor_.scheduler().mark_written({scalar_or_array, ccl::Extent::everywhere}, 0);
}

std::vector<Variable> VariableRole::state() const {
  // A coarse step is recorded from its start, so even scratch space must be there after a recovery.
  std::vector<Variable> needed =
      levels_.is_refined() ? derived_with_ghosts(world_.schedule, world_.variables) : std::vector<Variable>{};
  // The summary has every scalar.
  for (int id = 0; id < world_.variables.count(); ++id)
    if (describe({id}).kind == VariableKind::scalar) needed.push_back({id});
  std::erase_if(needed, [&](Variable variable) { return is_set_in_recovery(world_.schedule, variable); });

  std::vector<Variable> saved = (plan_.has_state ? executor_.scheduler() : rehearsal_.scheduler()).state();
  std::erase_if(saved, [&](Variable variable) {
    return !world_.variables[variable].is_checkpointed && std::ranges::count(needed, variable) == 0;
  });
  return saved;
}

}  // namespace blackthorn
