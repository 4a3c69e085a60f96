#include <fmt/format.h>

#include <blackthorn/driver.hpp>
#include <set>

#include "Boundary/bindings.hpp"
#include "selection.hpp"

namespace Boundary {

namespace {

Condition default_condition(const Parameters& params) {
  if (params.condition == "static") return Condition::static_;
  if (params.condition == "flat") return Condition::flat;
  return params.condition == "robin" ? Condition::robin : Condition::radiative;
}

Choice* find_choice(std::vector<Choice>& choices, blackthorn::Variable variable) {
  const auto found = std::ranges::find(choices, variable, &Choice::variable);
  return found == choices.end() ? nullptr : &*found;
}

void apply_behaviour(blackthorn::Driver& driver, const Behaviour& behaviour, std::vector<Choice>& choices) {
  const auto variables = driver.find_variables(behaviour.variables, "");
  const auto weights = driver.find_variables(behaviour.weight, "");
  if (behaviour.asymptotes.size() != 1 && behaviour.asymptotes.size() != variables.size())
    throw blackthorn::InputError(fmt::format("Boundary::describe got {} asymptotes for the {} variables of '{}'",
                                             behaviour.asymptotes.size(), variables.size(), behaviour.variables));
  for (std::size_t n = 0; n < variables.size(); ++n)
    if (Choice* choice = find_choice(choices, variables[n]))
      *choice = {variables[n],
                 behaviour.condition.value_or(choice->condition),
                 behaviour.asymptotes[n % behaviour.asymptotes.size()],
                 behaviour.speed,
                 weights.empty() ? blackthorn::Variable{} : weights[0],
                 behaviour.falloff};
}

void apply_lists(const SelectConditions& in, std::vector<Choice>& choices) {
  blackthorn::Driver& driver = in.context.driver();
  std::set<int> listed;
  const auto apply = [&](const char* parameter, const std::string& list, Condition condition) {
    for (const blackthorn::Variable variable : driver.find_variables(list, parameter)) {
      const std::string name = driver.describe(variable).full_name();
      if (Choice* choice = find_choice(choices, variable); choice == nullptr)
        in.context.reject(parameter,
                          fmt::format("{} is not evolved by MoL in this run, so it takes no boundary condition", name));
      else if (!listed.insert(variable.id).second)
        in.context.reject(parameter, fmt::format("{} is given two boundary conditions", name));
      else
        choice->condition = condition;
    }
  };
  apply("Boundary::radiative_vars", in.params.radiative_vars, Condition::radiative);
  apply("Boundary::static_vars", in.params.static_vars, Condition::static_);
  apply("Boundary::flat_vars", in.params.flat_vars, Condition::flat);
  apply("Boundary::robin_vars", in.params.robin_vars, Condition::robin);
}

bool is_radial(const Choice& choice) {
  return choice.condition == Condition::radiative || choice.condition == Condition::robin;
}

void apply_falloffs(const SelectConditions& in, std::vector<Choice>& choices) {
  blackthorn::Driver& driver = in.context.driver();
  std::set<int> listed;
  for (std::size_t n = 0; n < in.params.falloff_vars.size(); ++n) {
    const std::string parameter = fmt::format("Boundary::falloff_vars[{}]", n);
    for (const blackthorn::Variable variable : driver.find_variables(in.params.falloff_vars[n], parameter)) {
      const std::string name = driver.describe(variable).full_name();
      if (Choice* choice = find_choice(choices, variable); choice == nullptr || !is_radial(*choice))
        in.context.reject(
            parameter,
            fmt::format("{} has neither the radiative nor the Robin condition, so it takes no falloff", name));
      else if (!listed.insert(variable.id).second)
        in.context.reject(parameter, fmt::format("{} is given two falloffs", name));
      else
        choice->falloff = in.params.falloff[n];
    }
  }
}

// Otherwise "outgoing" would point into the grid somewhere.
bool boundary_surrounds_origin(const blackthorn::Grid& grid) {
  for (int axis = 0; axis < 3; ++axis) {
    const blackthorn::Axis& line = grid.axes[axis];
    if (line.lower == blackthorn::Face::outer && line.coordinate(grid.interior().begin[axis] - 1) >= 0) return false;
    if (line.upper == blackthorn::Face::outer && line.coordinate(grid.interior().end[axis]) <= 0) return false;
  }
  return true;
}

}  // namespace

void select_conditions(const SelectConditions& in) {
  std::vector<Choice>& choices = in.context.state<Selection>().choices;
  for (const blackthorn::Variable variable : in.context.driver().evolved_variables())
    choices.push_back({variable, default_condition(in.params)});
  for (const Behaviour& behaviour : in.context.state<Behaviours>().list)
    apply_behaviour(in.context.driver(), behaviour, choices);
  apply_lists(in, choices);
  apply_falloffs(in, choices);
  for (Choice& choice : choices) {
    choice.centring = in.context.driver().describe(choice.variable).centring;
    in.context.state<Selection>().centrings.insert(choice.centring);
  }

  if (std::ranges::any_of(choices, is_radial) && !boundary_surrounds_origin(in.context.grid()))
    in.context.reject("Boundary::condition",
                      "the radiative and Robin conditions need the origin inside the outer boundary");
}

}  // namespace Boundary
