#include <fmt/format.h>

#include <blackthorn/driver.hpp>

#include "MoL/bindings.hpp"
#include "stability.hpp"

namespace MoL {

namespace {

// The highest frequency of a wave of speed 1 under second-order differences. An axis with one point carries no wave.
double highest_frequency(const blackthorn::Grid& grid) {
  double squared = 0;
  for (int axis = 0; axis < 3; ++axis)
    if (grid.interior().extent(axis) > 1) squared += 4 / (grid.axes[axis].spacing * grid.axes[axis].spacing);
  return std::sqrt(squared);
}

}  // namespace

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

  const blackthorn::Grid& grid = in.context.grid();
  const double limit = stability_limit(*method), largest_step = limit / highest_frequency(grid);
  if (limit == 0)
    in.context.warn("MoL::ODE_Method", fmt::format("{} is unstable for undamped waves at any time step", method->name));
  else if (in.context.time_step() > largest_step * (1 + 1e-9))
    in.context.warn(
        "Time::dtfac",
        fmt::format(
            "the time step is unstable: Δt/Δx = {:.4g} is beyond the Courant limit of {:.4g} for {} on this grid",
            in.context.time_step() / grid.smallest_spacing(), largest_step / grid.smallest_spacing(), method->name));
}

}  // namespace MoL
