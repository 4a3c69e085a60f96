#include <fmt/format.h>

#include <blackthorn/levels.hpp>
#include <limits>
#include <set>

#include "IOScanner.hpp"
#include "NaNChecker/bindings.hpp"

namespace NaNChecker {

struct Bound {
  blackthorn::Variable variable;
  double lowest = std::numeric_limits<double>::lowest(), highest = std::numeric_limits<double>::max();
  std::string condition{};  // "> 0.01"; empty if it need only be finite
};

struct Bounds {
  std::vector<Bound> list;
  std::set<int> reported;  // the variables that have had a warning
};

namespace {

using blackthorn::BlowUp;
using blackthorn::Reduction;

// Reads "> 0.01".
Bound read_condition(IOUtil::Scanner& scanner) {
  const bool is_lower = scanner.accept(">");
  if (!is_lower && !scanner.accept("<")) scanner.expected("one of < <= > >=");
  const bool may_equal = scanner.accept("=");
  const auto limit = IOUtil::to_number<double>(scanner.word("a number"));

  Bound bound;
  if (is_lower)
    bound.lowest = may_equal ? limit : std::nextafter(limit, bound.highest);
  else
    bound.highest = may_equal ? limit : std::nextafter(limit, bound.lowest);
  bound.condition = fmt::format("{}{} {}", is_lower ? '>' : '<', may_equal ? "=" : "", limit);
  return bound;
}

std::string describe_breach(const blackthorn::Driver& driver, const Bound& bound, double value) {
  const std::string name = driver.describe(bound.variable).full_name();
  if (!std::isfinite(value)) return name + " is not finite";
  return fmt::format("{} reaches {:.6g}, which breaks the bound {} {}", name, value, name, bound.condition);
}

std::optional<BlowUp> find_breach(blackthorn::Context& context, const Bound& bound) {
  blackthorn::Driver& driver = context.driver();
  if (!driver.is_available(bound.variable)) return {};
  const auto is_outside = [&](double value) { return !(value >= bound.lowest && value <= bound.highest); };

  if (driver.describe(bound.variable).kind != blackthorn::VariableKind::grid_function) {
    for (const double value : driver.read_values(bound.variable))
      if (is_outside(value)) return BlowUp(describe_breach(driver, bound, value));
    return {};
  }
  const auto place = context.levels().find_outside(bound.variable, bound.lowest, bound.highest);
  if (!place) return {};
  const double minimum = context.reduce(bound.variable, Reduction::minimum);
  const double worst = minimum < bound.lowest ? minimum : context.reduce(bound.variable, Reduction::maximum);
  return BlowUp(describe_breach(driver, bound, worst), place->index, place->level);
}

std::string describe_place(const blackthorn::Context& context, blackthorn::Variable variable, const BlowUp& breach) {
  if (!breach.where) return fmt::format("at t = {:g}", context.time());
  const blackthorn::Centring& centring = context.driver().describe(variable).centring;
  const auto [x, y, z] = context.levels().grid(breach.level).staggered(centring).position(*breach.where);
  return fmt::format("at t = {:g}, first at ({:g}, {:g}, {:g})", context.time(), x, y, z);
}

}  // namespace

void read_bounds(const ReadBounds& in) {
  blackthorn::Driver& driver = in.context.driver();
  auto& bounds = in.context.state<Bounds>().list;
  for (const blackthorn::Variable variable : driver.find_variables(in.params.check_vars, "NaNChecker::check_vars"))
    bounds.push_back({variable});

  try {
    for (IOUtil::Scanner scanner(in.params.bounds); !scanner.at_end();) {
      const std::string name = scanner.word("a variable or a group");
      Bound bound = read_condition(scanner);
      for (const blackthorn::Variable variable : driver.find_variables(name, "NaNChecker::bounds")) {
        bound.variable = variable;
        bounds.push_back(bound);
      }
    }
  } catch (const blackthorn::InputError& error) {
    in.context.reject("NaNChecker::bounds",
                      fmt::format("NaNChecker::bounds: {}; a bound reads 'ADMBase::alp > 0.01'", error.what()));
  }
  if (in.params.check_every == 0 && !in.params.bounds.empty())
    in.context.warn("NaNChecker::bounds", "the bounds are never checked, because check_every is 0");
}

void check_bounds(const CheckBounds& in) {
  const blackthorn::Driver& driver = in.context.driver();
  const int every = in.params.check_every;
  if (every == 0 || (in.context.iteration() % every != 0 && driver.stop_reason() != blackthorn::StopReason::finished))
    return;

  const auto check = [&](const Bound& bound) {
    const std::optional<BlowUp> breach = find_breach(in.context, bound);
    if (!breach) return;
    if (in.params.action_if_found != "just warn") throw BlowUp(*breach);
    // The run's list of warnings gets each variable once, and the log every breach.
    const std::string text = fmt::format("{} {}", breach->what(), describe_place(in.context, bound.variable, *breach));
    if (in.context.state<Bounds>().reported.insert(bound.variable.id).second)
      in.context.warn("NaNChecker::action_if_found", text);
    else
      in.context.info(text);
  };
  if (in.params.check_vars.empty())
    for (const blackthorn::Variable variable : driver.state())
      if (variable.time_level == 0 && driver.describe(variable).kind == blackthorn::VariableKind::grid_function)
        check({variable});
  for (const Bound& bound : in.context.state<Bounds>().list) check(bound);
}

}  // namespace NaNChecker
