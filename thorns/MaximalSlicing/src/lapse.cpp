// ∂_t K = −(a^ij ∂_i ∂_j α + b^i ∂_i α − c α), with the evolution thorn's own coefficients.
#include <fmt/format.h>

#include <blackthorn/levels.hpp>

#include "ADMBase.hpp"
#include "MaximalSlicing/bindings.hpp"
#include "Multigrid.hpp"

namespace MaximalSlicing {

void announce_slicing(const AnnounceSlicing& in) { in.context.state<ADMBase::Gauge>().is_maximal = true; }

void check_slicing(const CheckSlicing& in) {
  const blackthorn::Grid& grid = in.context.grid();
  if (grid.is_periodic(0) && grid.is_periodic(1) && grid.is_periodic(2))
    in.context.reject("ADMBase::lapse_evolution_method",
                      "maximal slicing needs an outer boundary: on a periodic grid the only solution is α = 0");
  if (const blackthorn::Levels& levels = in.context.levels();
      levels.time_step(levels.max_count() - 1) != levels.time_step(0))
    in.context.reject("ADMBase::lapse_evolution_method",
                      "MaximalSlicing solves on all levels at once, so they cannot be subcycled: make every entry of "
                      "driver::time_refinement_factors 1, and divide time::dtfac to suit the finest level");
  if (const double decay = in.params.K_driver * in.context.time_step(); decay > 2)
    in.context.warn("MaximalSlicing::K_driver",
                    fmt::format("the K-driver is unstable: c Δt = {:.3g} exceeds 2", decay));
  if (auto* solver = in.context.find_service<Multigrid::Solver>()) solver->keep_workspace(in.context);
}

void start_counting(const StartCounting& in) { in.total_cycles = 0; }

void solve_lapse(const SolveLapse& in) {
  using enum Multigrid::OuterBoundary;
  const Multigrid::Equation equation{.u = in.alp,
                                     .a = in.lapse_principal,
                                     .b = in.lapse_drift,
                                     .c = in.lapse_c,
                                     .f = in.params.K_driver == 0 ? blackthorn::Variable{} : in.Ktrace,
                                     .source_factor = in.params.K_driver,
                                     .boundary = in.params.boundary == "robin" ? robin : dirichlet,
                                     .asymptote = 1};
  const Multigrid::Report report =
      in.context.service<Multigrid::Solver>().solve(in.context, equation, {.error = in.params.tolerance});
  in.cycles = report.cycles;
  in.total_cycles += report.cycles;
  in.residual = report.last_residual;
}

}  // namespace MaximalSlicing
