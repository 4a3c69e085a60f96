// Steps the variables that Cactus thorns have registered, from the rates that they store.
#include <fmt/format.h>

#include "Boundary.hpp"
#include "CactusMoL/bindings.hpp"
#include "CactusRegistered.hpp"

namespace CactusMoL {

using CactusBase::Registered;

// Local routines have only a const context.
struct Rates {
  DirectAccess* direct = nullptr;
};

namespace {

// Calls body(variable, rate) for each registered pair.
void for_each_registered(const StageArguments& in, const auto& body) {
  DirectAccess& direct = *in.context.service<Rates>().direct;
  for (const auto& [variable, rate] : in.context.service<Registered>().evolved)
    body(in.context.driver().evolved_field(variable),
         Field(static_cast<const double*>(direct.data(rate, in.context.level()))));
}

}  // namespace

void take_registered(const TakeRegistered& in) {
  auto& direct = in.context.service<DirectAccess>();
  in.context.state<Rates>().direct = &direct;
  auto& registered = in.context.state<Registered>();
  const std::vector<Variable> native = in.context.driver().evolved_variables();
  for (const auto& [variable, rate] : registered.evolved) {
    const std::string name = in.context.driver().describe(variable).full_name();
    if (std::ranges::count(native, variable) > 0 || direct.is_triggered(variable))
      return in.context.reject(
          "", fmt::format("a Cactus thorn registers {} with MoL, but a native thorn looks after it", name));
    direct.evolve(variable);
    Boundary::describe(in.context, {.variables = name, .condition = Boundary::Condition::static_});
  }
  const std::vector<Variable> evolved = in.context.driver().evolved_variables();
  std::erase_if(registered.constrained, [&](Variable variable) { return std::ranges::count(evolved, variable) > 0; });
}

void start_step(const StartStep& in) {
  const auto& registered = in.context.service<Registered>();
  const int level = in.context.level();
  for (const Variable variable : registered.constrained) CactusBase::copy_time_level(in.context, variable.id, 1, 0);
  for (const auto& [variable, rate] : registered.evolved) {
    auto* values = static_cast<double*>(in.context.service<DirectAccess>().data(rate, level));
    for (const Component& part : in.context.levels().own_components(level))
      std::fill_n(values + part.layout.offset(part.stored.begin), part.stored.size(), 0);
  }
}

void advance_interior(const AdvanceInterior& in) {
  for_each_registered(in, [&](const EvolvedField& field, const Field& rate) {
    in.patch.for_interior([&](auto p) { in.advance(field, p, rate(p)); });
  });
}

void add_boundary_rates(const AddBoundaryRates& in) {
  if (in.patch.all == in.patch.interior) return;
  for_each_registered(in, [&](const EvolvedField& field, const Field& rate) {
    Boundary::for_each_point(in.patch, [&](const auto& p, const auto& /*nearest*/) { in.add_rate(field, p, rate(p)); });
  });
}

}  // namespace CactusMoL
