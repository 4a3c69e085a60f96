// Where the punctures start, in a new run and in a recovered one.
#include <fmt/format.h>

#include <map>

#include "Interpolation.hpp"
#include "PunctureTracker.hpp"
#include "tracked.hpp"

namespace PunctureTracker {
namespace {

Real3 initial_position(const Parameters& params, int n) {
  return {params.initial_x[n], params.initial_y[n], params.initial_z[n]};
}

}  // namespace

void offer_punctures(const OfferPunctures& in) {
  auto& punctures = in.context.state<Punctures>();
  for (const int n : tracked(in.params))
    punctures.positions[n] = punctures.initial_positions[n] = initial_position(in.params, n);
}

void check_punctures(const CheckPunctures& in) {
  const Parameters& params = in.params;
  std::map<int, int> leaders;  // the puncture of each centre
  for (const int n : tracked(params)) {
    const Real3 start = initial_position(params, n);
    if (!in.context.service<Interpolation::Interpolator>().covers(in.context.grid(), start))
      in.context.reject(fmt::format("PunctureTracker::initial_x[{}]", n),
                        fmt::format("puncture {} starts at ({:g}, {:g}, {:g}), outside the grid's interior", n,
                                    start[0], start[1], start[2]));
    const int centre = params.regrid_centre[n];
    if (centre == 0) continue;
    const std::string parameter = fmt::format("PunctureTracker::regrid_centre[{}]", n);
    if (centre > params.num_centres)
      in.context.reject(parameter, fmt::format("puncture {} cannot move centre {}, as Regrid::num_centres is {}", n,
                                               centre, params.num_centres));
    else if (!leaders.emplace(centre, n).second)
      in.context.reject(parameter, fmt::format("punctures {} and {} both move centre {}", leaders[centre], n, centre));
    else if (params.regrid_every == 0)
      in.context.warn(parameter, fmt::format("no box will follow puncture {}, as Regrid::regrid_every is 0", n));
  }
  if (tracked(params).empty())
    in.context.warn("PunctureTracker::track[0]", "PunctureTracker has nothing to do: set PunctureTracker::track[0]");
}

void place_punctures(const PlacePunctures& in) {
  for (const auto& group : {in.pt_loc_t, in.pt_loc_x, in.pt_loc_y, in.pt_loc_z})
    for (std::size_t n = 0; n < group.size(); ++n) group[n] = 0;
  for (const auto& array : in.pt_vel) std::ranges::fill(array, 0);
  std::ranges::fill(in.has_left, 0);
  std::ranges::fill(in.iterations_close, 0);
  for (const int n : tracked(in.params)) set_position(in, n, initial_position(in.params, n));
}

void recall_punctures(const RecallPunctures& in) {
  for (const int n : tracked(in.params)) in.context.service<Punctures>().positions[n] = position_of(in, n);
}

}  // namespace PunctureTracker
