// What the built-in thorns' parameters mean.
#pragma once

#include <blackthorn/driver.hpp>

#include "composition/composition.hpp"
#include "refinement/geometry.hpp"

namespace blackthorn {

// Unit spacing and no symmetry, until a thorn sets them. A grid that is too small is reported and enlarged.
Grid grid_from_parameters(const Composition& composition, Findings& findings);

// Bad settings are reported, and replaced.
RefinementSettings refinement_from_parameters(const Composition& composition, const Grid& grid, Findings& findings);

bool has_outer_boundary(const Grid& grid);

// Nothing if the run never finishes by itself.
std::optional<int> last_iteration(const Composition& composition, double time_step, Findings& findings);

RunInfo describe_run(const Composition& composition, const RunRequest& request);

// Unless OMP_NUM_THREADS decides, the ranks of a node share its cores. Returns the number of threads.
int choose_threads(int ranks_on_node, Findings& findings);

}  // namespace blackthorn
