// Regrid's centres follow the punctures, and two holes that have merged keep one centre.
#include <fmt/format.h>

#include <blackthorn/levels.hpp>
#include <cmath>

#include "tracked.hpp"

namespace PunctureTracker {
namespace {

// The initial data is made before any centre can follow its puncture.
void check_start(const SteerCentres& in, int n, int centre) {
  const int level = in.context.levels().finest_at(position_of(in, n));
  if (in.active[centre] != 0 && level < in.num_levels[centre] - 1)
    in.context.warn("", fmt::format("puncture {0} starts outside its finest box, on level {1}; set "
                                    "Regrid::position_x_{2}, position_y_{2} and position_z_{2} to where it is",
                                    n, level, centre + 1));
}

// The centre with fewer levels is the heavier hole's, whose boxes suit the merged hole better.
void join(const SteerCentres& in, int kept, int ended) {
  if (in.num_levels[ended] < in.num_levels[kept]) std::swap(kept, ended);
  in.active[ended] = 0;
  in.num_levels[kept] = std::max<Int>(1, in.num_levels[kept] - in.params.levels_dropped);
  in.context.info(fmt::format("t = {:g}: the holes have merged; centre {} is off, and centre {} has {} levels",
                              in.context.time(), ended + 1, kept + 1, in.num_levels[kept]));
}

void watch_pair(const SteerCentres& in, int a, int b) {
  const int first = in.params.regrid_centre[a] - 1, second = in.params.regrid_centre[b] - 1;
  const double distance =
      std::hypot(in.pt_loc_x[a] - in.pt_loc_x[b], in.pt_loc_y[a] - in.pt_loc_y[b], in.pt_loc_z[a] - in.pt_loc_z[b]);
  Int& iterations = in.iterations_close[a * in.params.track.size() + b];
  if (in.active[first] == 0 || in.active[second] == 0 || distance >= in.params.merger_distance) {
    iterations = 0;
    return;
  }
  const double time_close = (static_cast<double>(iterations++) + 1e-6) * std::abs(in.context.time_step());
  if (time_close >= in.params.merger_delay) join(in, first, second);
}

}  // namespace

void steer_centres(const SteerCentres& in) {
  std::vector<int> leaders = tracked(in.params);
  std::erase_if(leaders, [&](int n) { return in.params.regrid_centre[n] == 0; });
  for (const int n : leaders) {
    const int centre = in.params.regrid_centre[n] - 1;
    if (in.context.iteration() == 0) check_start(in, n, centre);
    for (int axis = 0; axis < 3; ++axis) in.positions[axis][centre] = position_of(in, n)[axis];
  }
  for (const int a : leaders)
    for (const int b : leaders)
      if (a < b) watch_pair(in, a, b);
}

}  // namespace PunctureTracker
