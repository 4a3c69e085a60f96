#include "parameters/unused.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "parameters/conversion.hpp"
#include "text/names.hpp"

namespace blackthorn {

namespace {

// Evaluates a thorn's expressions, and notes the parameters that they look at.
class Inquiry {
 public:
  Inquiry(const Parameters& parameters, const ccl::Thorn& thorn, const ccl::Environment& composition)
      : parameters_(parameters), thorn_(thorn), composition_(composition) {}

  bool holds(const ccl::Expression& condition, Findings& findings, std::optional<int> element = {}) {
    const std::vector<ccl::Value> index{element.value_or(0)};
    ccl::Environment environment = composition_;
    environment.parameter = [&](std::string_view name) -> const std::vector<ccl::Value>* {
      if (element && name == ccl::element_index) return &index;
      const ParameterValue* found =
          name.find("::") == std::string_view::npos ? parameters_.find(thorn_, name) : parameters_.find(name);
      if (found == nullptr) return nullptr;
      if (!has_seen(*found)) seen_.push_back(found);
      return &found->values;
    };
    return condition.evaluate(environment, findings) != 0;
  }

  bool has_seen(const ParameterValue& parameter) const { return std::ranges::count(seen_, &parameter) > 0; }

  // " with A::x = 1 and B::y = no"
  std::string circumstances() const {
    std::vector<std::string> values;
    for (const ParameterValue* parameter : seen_)
      if (parameter->declaration->array_size == 0)
        values.push_back(full_name(*parameter) + " = " + abbreviated(to_par_syntax(parameter->values[0])));
    return values.empty() ? "" : " with " + join(values, " and ");
  }

 private:
  const Parameters& parameters_;
  const ccl::Thorn& thorn_;
  const ccl::Environment& composition_;
  std::vector<const ParameterValue*> seen_;
};

// What was asked to find that all of a thorn's schedule is switched off. Nothing if some of its code may run.
std::optional<Inquiry> idleness(const Parameters& parameters, const ccl::Thorn& thorn,
                                const ccl::Environment& composition) {
  const auto is_provided = [](const ccl::Function& function) { return !function.provided_with.empty(); };
  if (thorn.schedule.empty() || std::ranges::any_of(thorn.functions, is_provided)) return {};
  Findings left_to_the_schedule;
  Inquiry inquiry(parameters, thorn, composition);
  for (const ccl::ScheduleItem& item : thorn.schedule)
    if (inquiry.holds(item.condition, left_to_the_schedule)) return {};
  for (const ccl::Storage& storage : thorn.storage)
    if (inquiry.holds(storage.condition, left_to_the_schedule) && storage.time_levels)
      inquiry.holds(*storage.time_levels, left_to_the_schedule);
  for (const ccl::Group& group : thorn.groups)
    for (const ccl::Expression& size : group.size) inquiry.holds(size, left_to_the_schedule);
  return inquiry;
}

using IdleThorns = std::map<const ccl::Thorn*, Inquiry>;

// The switches that keep a thorn idle do have an effect.
bool has_no_reader(const ParameterValue& parameter, const Parameters& parameters,
                   std::span<const ccl::Thorn* const> active, const IdleThorns& idle) {
  if (parameter.declaration->scope == ccl::Scope::global || !idle.contains(parameter.thorn)) return false;
  return std::ranges::all_of(active, [&](const ccl::Thorn* thorn) {
    if (idle.contains(thorn)) return !idle.at(thorn).has_seen(parameter);
    return std::ranges::none_of(thorn->shared_parameters, [&](const ccl::SharedParameter& shared) {
      return parameters.find(*thorn, shared.local_name) == &parameter;
    });
  });
}

// The file in a run's directory lists the defaults too, and nobody chose those.
bool lists_most_parameters(const Parameters& parameters) {
  const auto is_set = [](const ParameterValue& parameter) { return parameter.assigned_at.has_value(); };
  return 2 * std::ranges::count_if(parameters.all(), is_set) > std::ssize(parameters.all());
}

}  // namespace

std::vector<UnusedSetting> unused_settings(const Parameters& parameters, std::span<const ccl::Thorn* const> active,
                                           const ccl::Environment& composition, Findings& findings) {
  IdleThorns idle;
  for (const ccl::Thorn* thorn : active)
    if (const auto inquiry = idleness(parameters, *thorn, composition)) idle.emplace(thorn, *inquiry);
  const bool passes_over_defaults = lists_most_parameters(parameters);

  std::vector<UnusedSetting> unused;
  for (const ParameterValue& parameter : parameters.all()) {
    const ccl::Parameter& declaration = *parameter.declaration;
    for (const auto& [element, where] : parameter.elements_assigned_at) {
      if (passes_over_defaults && parameter.values[element] == parameter.default_value) continue;
      const auto index = declaration.array_size > 0 ? std::optional(static_cast<int>(element)) : std::nullopt;
      const std::string name = full_name(parameter) + (index ? fmt::format("[{}]", *index) : "");
      if (has_no_reader(parameter, parameters, active, idle))
        unused.push_back(
            {name, where,
             fmt::format("{}: nothing of {} runs", idle.at(parameter.thorn).circumstances(), parameter.thorn->name)});
      else if (Inquiry inquiry(parameters, *parameter.thorn, composition);
               !inquiry.holds(declaration.in_use, findings, index))
        unused.push_back(
            {name, where, fmt::format("{}: it is in use if {}", inquiry.circumstances(), declaration.in_use_text)});
    }
  }
  for (UnusedSetting& setting : unused) setting.message = setting.name + " has no effect" + setting.message;
  return unused;
}

}  // namespace blackthorn
