// Searches for the horizons that are wanted, remembers them, and reports them.
#include <fmt/format.h>

#include "IOUtil.hpp"
#include "diagnostics.hpp"
#include "flow.hpp"
#include "plan.hpp"

namespace HorizonFinder {
namespace {

// The tables of harmonics, made once. The flow has one for each horizon, with that horizon's symmetry.
struct Tables {
  Harmonics sphere, circles;
  std::vector<Harmonics> flow{};
};

const Tables& tables_for(const FindHorizons& in) {
  if (const Tables* tables = in.context.find_service<Tables>()) return *tables;
  const int l_max = in.params.l_max;
  const int rings = 2 * ((3 * l_max + 6) / 4);  // half as many again as l_max needs, against aliasing
  const auto rule = in.context.service<Interpolation::Interpolator>().sphere_rule(rings);
  Tables tables{{l_max, rule}, {l_max, great_circles(4 * rings)}};
  for (int n = 0; n < in.params.N_horizons; ++n) {
    const Vec<double> origin = Plan(in).origin(n);
    const auto is_on_plane = [&](int axis) { return in.context.grid().is_reflected(axis) && origin(axis) == 0; };
    tables.flow.emplace_back(l_max, rule, Symmetry{is_on_plane(0), is_on_plane(1), is_on_plane(2)});
  }
  in.context.provide(std::make_shared<Tables>(std::move(tables)));
  return in.context.service<Tables>();
}

std::optional<Diagnostics> search(const FindHorizons& in, int n) {
  const Parameters& params = in.params;
  const Tables& tables = tables_for(in);
  const Slice slice{in.context, in.context.service<SliceVariables>().list};
  const Plan plan(in);
  const std::vector<Surface> guesses = plan.guesses(n);
  const auto radii_from = params.radii_from == "origin" ? std::optional(plan.origin(n)) : std::nullopt;

  std::string_view failure;
  for (const Surface& guess : guesses) {
    const FlowLimits limits{params.max_iterations, params.tolerance, plan.smallest_radius(guess.centre),
                            plan.punctures(n)};
    const FlowResult result = flow(slice, tables.flow[n], guess, limits);
    failure = result.failure;
    if (!failure.empty()) continue;
    const auto horizon = measure(slice, result.surface, tables.sphere, tables.circles, radii_from);
    if (!horizon) {
      failure = "the surface left the grid";
    } else if (!(horizon->rms_expansion * horizon->areal_radius() <= params.max_expansion)) {
      failure = "the flow stopped on a surface with more than HorizonFinder::max_expansion";
    } else if (&guess == &guesses.back() && !result.surface.encloses(guess.centre)) {
      failure = "the flow went to a horizon that does not enclose the origin of the search";
    } else {
      Memory(in.last_shapes, in.last_motions, n).keep(result.surface, in.context.time());
      in.context.info(
          fmt::format("t = {:g}: horizon {} has irreducible mass {:.6f} and mean radius {:.4f} ({} steps); mass "
                      "{:.6f}, spin {:.4f}",
                      in.context.time(), n + 1, horizon->irreducible_mass(), horizon->mean_radius, result.iterations,
                      horizon->mass(), horizon->dimensionless_spin()));
      return horizon;
    }
  }
  in.context.info(fmt::format("t = {:g}: horizon {} not found: {}", in.context.time(), n + 1, failure));
  return {};
}

void write_rows(Context& context, int number, const Diagnostics& horizon) {
  auto& directory = context.service<IOUtil::Directory>();
  directory.append(context, fmt::format("BH_diagnostics.ah{}.gp", number), diagnostics_header(number),
                   diagnostics_row(directory.iteration_label(context), context.time(), horizon));
  directory.append(context, fmt::format("BH_spin.ah{}.dat", number), spin_header(number),
                   spin_row(directory.iteration_label(context), context.time(), horizon));
}

void publish(const auto& in, const Diagnostics& largest) {
  in.area = largest.area;
  in.irreducible_mass = largest.irreducible_mass();
  in.centroid_x = largest.centroid(0);
  in.centroid_y = largest.centroid(1);
  in.centroid_z = largest.centroid(2);
  in.spin_x = largest.spin(0);
  in.spin_y = largest.spin(1);
  in.spin_z = largest.spin(2);
  in.mass = largest.area > 0 ? largest.mass() : 0;
  in.dimensionless_spin = largest.area > 0 ? largest.dimensionless_spin() : 0;
}

}  // namespace

void forget_horizons(const ForgetHorizons& in) {
  in.horizons_found = 0;
  publish(in, {});
  std::ranges::fill(in.last_shapes, 0);
  std::ranges::fill(in.last_motions, 0);
}

void find_horizons(const FindHorizons& in) {
  // Whether a common horizon is wanted depends on its parts as they are now, so it comes after them.
  Diagnostics largest{};
  in.horizons_found = 0;
  for (const bool is_common : {false, true})
    for (int n = 0; n < in.params.N_horizons; ++n) {
      if (Plan(in).is_common(n) != is_common || !Plan(in).is_wanted(n)) continue;
      const auto horizon = search(in, n);
      if (!horizon) continue;
      ++in.horizons_found;
      if (horizon->area > largest.area) largest = *horizon;
      write_rows(in.context, n + 1, *horizon);
    }
  publish(in, largest);
}

}  // namespace HorizonFinder
