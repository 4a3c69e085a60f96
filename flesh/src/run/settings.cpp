#include "run/settings.hpp"

#include <fmt/format.h>
#include <omp.h>

#include <cmath>
#include <cstdlib>
#include <thread>

namespace blackthorn {

Grid grid_from_parameters(const Composition& composition, Findings& findings) {
  Grid grid;
  grid.ghost_width = composition.value<int>("Driver::ghost_size");
  const bool is_cube = composition.value<int>("Driver::global_nsize") != -1;
  for (int axis = 0; axis < 3; ++axis) {
    const char letter = "xyz"[axis];
    const std::string name = is_cube ? "Driver::global_nsize" : fmt::format("Driver::global_n{}", letter);
    const int points = composition.value<int>(name), fewest = 3 * grid.ghost_width;
    if (points < fewest)
      findings.error(
          composition.where_is(name),
          fmt::format("{} = {} leaves fewer interior points than the ghost width of {}; it must be at least {}", name,
                      points, grid.ghost_width, fewest));
    const bool is_periodic = composition.value<bool>("Driver::periodic") &&
                             composition.value<bool>(fmt::format("Driver::periodic_{}", letter));
    const Face face = is_periodic ? Face::periodic : Face::outer;
    grid.axes[axis] = {.points = std::max(points, fewest), .lower = face, .upper = face, .spacing = 1};
  }
  return grid;
}

bool has_outer_boundary(const Grid& grid) { return grid.all() != grid.interior(); }

std::optional<int> last_iteration(const Composition& composition, double time_step, Findings& findings) {
  const auto& rule = composition.value<std::string>("Cactus::terminate");
  const int by_iteration = composition.value<int>("Cactus::cctk_itlast");
  if (rule == "iteration") return by_iteration;
  if (rule == "runtime" && composition.value<double>("Cactus::max_runtime") == 0)
    findings.error(composition.where_is("Cactus::terminate"), "terminating by runtime needs Cactus::max_runtime");
  if (rule == "never" || rule == "runtime") return std::nullopt;

  const auto refuse = [&](std::string_view parameter, const std::string& cause) {
    findings.error(composition.where_is(parameter), cause);
    return by_iteration;
  };
  const double duration =
      composition.value<double>("Cactus::cctk_final_time") - composition.value<double>("Cactus::cctk_initial_time");
  if (duration < 0)
    return refuse("Cactus::cctk_final_time",
                  "terminating by time needs a Cactus::cctk_final_time that is not before the initial time");
  if (time_step == 0) return refuse("Cactus::terminate", "terminating by time needs a thorn that sets the time step");
  // Rounding must not add a step. As in Cactus, a millionth of a step short of the final time counts as there.
  const double exact_steps = duration / time_step;
  const double steps = std::ceil(exact_steps - std::max(1e-6, 1e-12 * exact_steps));
  constexpr int most_steps = std::numeric_limits<int>::max() - 1;
  if (!(steps <= most_steps))
    return refuse("Cactus::cctk_final_time",
                  fmt::format("the run would take {:.3g} steps; the limit is {}", steps, most_steps));
  const int by_time = static_cast<int>(steps);
  if (rule == "time") return by_time;
  return rule == "either" || rule == "any" ? std::min(by_time, by_iteration) : std::max(by_time, by_iteration);
}

RunInfo describe_run(const Composition& composition, const RunRequest& request) {
  RunInfo info;
  info.parameter_file = request.parameter_file;
  info.name = composition.base_name();
  info.resolved_parameters = composition.parameters().resolved_file();
  for (const ParameterValue& parameter : composition.parameters().all())
    for (std::size_t n = 0; n < parameter.values.size(); ++n) {
      const std::string index = parameter.declaration->array_size > 0 ? fmt::format("[{}]", n) : "";
      info.parameters.push_back({parameter.thorn->name + "::" + parameter.declaration->name + index,
                                 to_par_syntax(parameter.values[n]),
                                 parameter.declaration->steerable != ccl::Steerable::never});
    }
  for (const ActiveThorn& thorn : composition.thorns())
    if (thorn.descriptor != nullptr) info.thorns.push_back(thorn.declarations->name);
  info.version = BLACKTHORN_VERSION;
  info.compiler = BLACKTHORN_COMPILER;
  info.overwrite = request.overwrite;
  info.check_only = request.goal != Goal::run;
  return info;
}

int choose_threads(int ranks_on_node, Findings& findings) {
  const int own_cores = omp_get_num_procs();
  const int node_cores = std::max(own_cores, static_cast<int>(std::thread::hardware_concurrency()));
  if (std::getenv("OMP_NUM_THREADS") == nullptr)
    omp_set_num_threads(std::clamp(node_cores / ranks_on_node, 1, own_cores));
  else if (omp_get_max_threads() > own_cores && own_cores < node_cores)
    findings.warning({}, fmt::format("{} threads share the {} core(s) that this process is bound to; start mpirun with "
                                     "--bind-to none or --map-by slot:PE={}",
                                     omp_get_max_threads(), own_cores, omp_get_max_threads()));
  return omp_get_max_threads();
}

}  // namespace blackthorn
