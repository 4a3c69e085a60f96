#include <fmt/format.h>

#include <blackthorn/levels.hpp>

#include "MoL/bindings.hpp"
#include "spectrum.hpp"
#include "stability.hpp"

namespace MoL {

namespace {

class LimitsOfMethod final : public StepLimits {
 public:
  explicit LimitsOfMethod(Method method) : method_(std::move(method)) {}
  double largest_step(const Signal& signal, const Grid& grid) const override {
    return largest_stable_step(method_, spectrum(signal, grid));
  }

 private:
  Method method_;
};

struct Limit {
  double step = std::numeric_limits<double>::infinity();
  std::string signal{};

  bool is_broken_by(double time_step) const { return time_step > step * (1 + 1e-9); }
};

std::string description_of(const Signal& signal) {
  std::string text = signal.name;
  if (signal.speed > 0) text += fmt::format(" of speed {:.4g}", signal.speed);
  if (signal.diffusivity > 0) text += fmt::format(" with a diffusivity of {:.4g}", signal.diffusivity);
  return text;
}

Limit tightest(const StepLimits& limits, const std::vector<Signal>& signals, const Grid& grid) {
  Limit limit;
  for (const Signal& signal : signals)
    if (const double step = limits.largest_step(signal, grid); step < limit.step)
      limit = {step, description_of(signal)};
  return limit;
}

std::vector<Signal> in_strong_fields(std::vector<Signal> signals) {
  for (Signal& signal : signals)
    if (signal.slows_in_strong_fields) signal.speed = std::min(signal.speed, 1.0);
  return signals;
}

bool is_undamped_wave(const Signal& signal) {
  return signal.differences != Differences::upwind_fluxes && (signal.speed > 0 || signal.mass > 0);
}

// A uniform grid only gets a warning, since a short run or smooth data may come out right.
void check_level(Context& context, const Method& method, const std::vector<Signal>& signals, int level) {
  const Levels& levels = context.levels();
  const Grid& grid = levels.grid(level);
  const double step = levels.time_step(level);
  const StepLimits& limits = context.service<StepLimits>();
  const std::vector<Signal>& announced = context.state<Signals>().list;
  const Limit limit = tightest(limits, signals, grid);
  if (!limit.is_broken_by(step)) return;

  const auto excess = [&](const Limit& broken) {
    return fmt::format("Δt/Δx = {:.4g} is beyond the Courant limit of {:.4g} for {} on this grid, set by {}",
                       step / grid.smallest_spacing(), broken.step / grid.smallest_spacing(), method.name,
                       broken.signal);
  };
  if (!levels.is_refined()) return context.warn("Time::dtfac", "the time step is unstable: " + excess(limit));

  const bool lacks_substeps = level > 0 && step > 0.75 * levels.time_step(level - 1);
  const char* parameter = lacks_substeps ? "Driver::time_refinement_factors" : "Time::dtfac";
  const std::string advice = "; lower Time::dtfac, or take more steps by Driver::time_refinement_factors";
  const Limit certain = tightest(limits, level == 0 ? announced : in_strong_fields(announced), grid);
  if (certain.is_broken_by(step))
    context.reject(parameter, fmt::format("the time step of level {} is unstable: {}{}", level, excess(limit), advice));
  else
    context.warn(parameter, fmt::format("the time step of level {} is unstable{}: {}{}", level,
                                        announced.empty() ? "" : " wherever gravity is weak", excess(limit), advice));
}

}  // namespace

void provide_limits(const ProvideLimits& in) {
  if (const Method* method = in.context.find_service<Method>())
    in.context.provide<StepLimits>(std::make_shared<LimitsOfMethod>(*method));
}

void check_method(const CheckMethod& in) {
  const Method* method = in.context.find_service<Method>();
  if (method == nullptr) {
    in.context.reject("MoL::ODE_Method",
                      fmt::format("no active thorn provides the integrator \"{0}\": add {0} to ActiveThorns",
                                  in.params.ODE_Method.text()));
    return;
  }
  in.context.driver().set_stage_copies(copies_used(*method));
  if (in.context.driver().evolved_variables().empty()) return;

  std::vector<Signal> signals = in.context.state<Signals>().list;
  if (signals.empty()) signals.push_back({"assumed waves"});
  if (stability_limit(*method) == 0 && std::ranges::any_of(signals, is_undamped_wave)) {
    in.context.warn("MoL::ODE_Method", fmt::format("{} is unstable for undamped waves at any time step", method->name));
    if (!in.context.levels().is_refined()) std::erase_if(signals, is_undamped_wave);
  }
  for (int level = 0; level < in.context.levels().max_count(); ++level)
    check_level(in.context, *method, signals, level);
}

}  // namespace MoL
