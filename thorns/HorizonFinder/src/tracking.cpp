// Decides when and where to search, remembers each horizon, and reports it.
#include <fmt/format.h>

#include "HorizonFinder/bindings.hpp"
#include "IOUtil.hpp"
#include "diagnostics.hpp"
#include "flow.hpp"

namespace HorizonFinder {
namespace {

using blackthorn::Grid;

Vec<double> origin_of(const Parameters& params, int n) {
  return {{params.origin_x[n], params.origin_y[n], params.origin_z[n]}};
}

// The distance from a point to the nearest face of the interior that is no symmetry plane. Negative outside.
double room_around(const Grid& grid, const Vec<double>& point) {
  double room = std::numeric_limits<double>::infinity();
  for (int axis = 0; axis < 3; ++axis) {
    const double upper = grid.axes[axis].coordinate(grid.interior().end[axis] - 0.5);
    const double lower = grid.is_reflected(axis) ? -upper : grid.axes[axis].coordinate(grid.ghost_width - 0.5);
    room = std::min(room,
                    grid.is_periodic(axis) ? (upper - lower) / 2 : std::min(upper - point(axis), point(axis) - lower));
  }
  return room;
}

double smallest_radius(const Grid& grid) {
  return 1.5 * std::max({grid.axes[0].spacing, grid.axes[1].spacing, grid.axes[2].spacing});
}

Surface initial_guess(const Parameters& params, const Grid& grid, int n) {
  const Vec<double> origin = origin_of(params, n);
  const double radius = params.initial_radius[n] > 0 ? params.initial_radius[n] : 0.9 * room_around(grid, origin);
  return Surface::sphere(origin, radius, params.l_max);
}

bool is_wanted(const Parameters& params, const blackthorn::Context& context, int n) {
  const double slack = 1e-6 * std::abs(context.time_step());
  return context.time() >= params.find_after_time[n] - slack && context.time() <= params.find_until_time[n] + slack;
}

bool encloses(const Surface& surface, const Vec<double>& point, int l_max) {
  const Vec<double> offset = point - surface.centre;
  const double theta = std::atan2(std::hypot(offset(0), offset(1)), offset(2)), phi = std::atan2(offset(1), offset(0));
  const Harmonics along_offset(l_max, {{.theta = theta, .phi = phi, .normal = {}, .weight = 0}});
  return std::sqrt(dot(offset, offset)) < along_offset.evaluate(surface.shape, 0).value;
}

// One horizon's rows of the checkpointed arrays.
class Memory {
 public:
  Memory(const FindHorizons& in, std::size_t n)
      : shape_(row(in.last_shapes, n, in.params.N_horizons)), motion_(row(in.last_motions, n, in.params.N_horizons)) {}

  bool is_empty() const { return shape_[0] == 0; }

  Surface predict(double time) const {
    return {Tensors::vec([&](int i) { return motion_[centre + i] + (time - motion_[when]) * motion_[velocity + i]; }),
            {shape_.begin(), shape_.end()}};
  }

  void keep(const Surface& surface, double time) const {
    for (int i = 0; i < 3; ++i) {
      if (!is_empty()) motion_[velocity + i] = (surface.centre(i) - motion_[centre + i]) / (time - motion_[when]);
      motion_[centre + i] = surface.centre(i);
    }
    motion_[when] = time;
    std::ranges::copy(surface.shape, shape_.begin());
  }

 private:
  static constexpr int when = 0, centre = 1, velocity = 4;

  static std::span<double> row(std::span<double> table, std::size_t n, std::size_t rows) {
    return table.subspan(n * table.size() / rows, table.size() / rows);
  }

  std::span<double> shape_, motion_;
};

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
    const Vec<double> origin = origin_of(in.params, n);
    const auto is_on_plane = [&](int axis) { return in.context.grid().is_reflected(axis) && origin(axis) == 0; };
    tables.flow.emplace_back(l_max, rule, Symmetry{is_on_plane(0), is_on_plane(1), is_on_plane(2)});
  }
  in.context.provide(std::make_shared<Tables>(std::move(tables)));
  return in.context.service<Tables>();
}

// Starts from where the horizon should be by now, then from a larger sphere there, and last from the user's guess.
std::optional<Diagnostics> search(const FindHorizons& in, const Slice& slice, int n) {
  const Parameters& params = in.params;
  const Tables& tables = tables_for(in);
  const Memory memory(in, n);
  std::vector<Surface> guesses;
  if (!memory.is_empty()) {
    const Surface expected = memory.predict(in.context.time());
    guesses = {expected, Surface::sphere(expected.centre, 1.5 * expected.mean_radius(), params.l_max)};
  }
  guesses.push_back(initial_guess(params, in.context.grid(), n));

  const FlowLimits limits{params.max_iterations, params.tolerance, smallest_radius(in.context.grid())};
  std::string_view failure;
  for (const Surface& guess : guesses) {
    const FlowResult result = flow(slice, tables.flow[n], guess, limits);
    failure = result.failure;
    if (!failure.empty()) continue;
    const auto horizon = measure(slice, result.surface, tables.sphere, tables.circles);
    if (!horizon) {
      failure = "the surface left the grid";
    } else if (!(horizon->rms_expansion * horizon->areal_radius() <= params.max_expansion)) {
      failure = "the flow stopped on a surface with more than HorizonFinder::max_expansion";
    } else if (&guess == &guesses.back() && !encloses(result.surface, guess.centre, params.l_max)) {
      failure = "the flow went to a horizon that does not enclose the origin of the search";
    } else {
      memory.keep(result.surface, in.context.time());
      in.context.info(fmt::format("t = {:g}: horizon {} has irreducible mass {:.6f} and mean radius {:.4f} ({} steps)",
                                  in.context.time(), n + 1, horizon->irreducible_mass(), horizon->mean_radius,
                                  result.iterations));
      return horizon;
    }
  }
  in.context.info(fmt::format("t = {:g}: horizon {} not found: {}", in.context.time(), n + 1, failure));
  return {};
}

void publish(const auto& in, const Diagnostics& largest) {
  in.area = largest.area;
  in.irreducible_mass = largest.irreducible_mass();
  in.centroid_x = largest.centroid(0);
  in.centroid_y = largest.centroid(1);
  in.centroid_z = largest.centroid(2);
}

}  // namespace

void check_guesses(const CheckGuesses& in) {
  const Grid& grid = in.context.grid();
  for (int n = 0; n < in.params.N_horizons && in.params.find_every > 0; ++n) {
    const auto reject = [&](std::string_view name, std::string_view cause) {
      in.context.reject(fmt::format("HorizonFinder::{}[{}]", name, n), cause);
    };
    const Surface guess = initial_guess(in.params, grid, n);
    const double room = room_around(grid, guess.centre), radius = guess.mean_radius();
    if (room <= 0)
      reject("origin_x", fmt::format("the origin ({:g}, {:g}, {:g}) of the search is outside the grid's interior",
                                     guess.centre(0), guess.centre(1), guess.centre(2)));
    else if (radius > room)
      reject("initial_radius", fmt::format("a sphere of radius {:g} does not fit the grid: the interior ends {:g} "
                                           "from its centre",
                                           radius, room));
    else if (radius < smallest_radius(grid))
      reject("initial_radius", fmt::format("the grid cannot resolve a sphere of radius {:g}; the smallest is {:g}",
                                           radius, smallest_radius(grid)));
    if (in.params.find_until_time[n] < in.params.find_after_time[n])
      reject("find_until_time", "the search would end before HorizonFinder::find_after_time starts it");
  }
}

void forget_horizons(const ForgetHorizons& in) {
  in.horizons_found = 0;
  publish(in, {});
  std::ranges::fill(in.last_shapes, 0);
  std::ranges::fill(in.last_motions, 0);
}

void plan_search(const PlanSearch& in) {
  bool is_any_wanted = false;
  for (int n = 0; n < in.params.N_horizons; ++n) is_any_wanted |= is_wanted(in.params, in.context, n);
  in.search_is_due = is_any_wanted && IOUtil::Timing{.every = in.params.find_every}.is_due(in.context) ? 1 : 0;
}

void find_horizons(const FindHorizons& in) {
  Slice slice{in.context, {in.conformal_factor}};
  for (const auto& tensor : {in.regular_metric, in.regular_curv})
    slice.variables.insert(slice.variables.end(), tensor.begin(), tensor.end());

  Diagnostics largest{};
  in.horizons_found = 0;
  for (int n = 0; n < in.params.N_horizons; ++n) {
    const auto horizon = is_wanted(in.params, in.context, n) ? search(in, slice, n) : std::nullopt;
    if (!horizon) continue;
    ++in.horizons_found;
    if (horizon->area > largest.area) largest = *horizon;
    in.context.service<IOUtil::Directory>().append(
        in.context, fmt::format("BH_diagnostics.ah{}.gp", n + 1), diagnostics_header(n + 1),
        diagnostics_row(in.context.iteration(), in.context.time(), *horizon));
  }
  publish(in, largest);
}

}  // namespace HorizonFinder
