// The star is solved for before anything is allocated, because the checks need its radius.
#include <fmt/format.h>

#include "EquationOfState.hpp"
#include "TOVSolver/bindings.hpp"
#include "star.hpp"

namespace TOVSolver {
namespace {

void check_fit(blackthorn::Context& context, const Star& star) {
  const blackthorn::Grid& grid = context.grid();
  const blackthorn::Box interior = grid.interior();
  for (int axis = 0; axis < 3; ++axis) {
    double reach = grid.axes[axis].coordinate(interior.end[axis] - 0.5);
    if (!grid.is_reflected(axis)) reach = std::min(reach, -grid.axes[axis].coordinate(interior.begin[axis] - 0.5));
    if (reach >= star.isotropic_radius) continue;
    context.reject("TOVSolver::TOV_Rho_Central[0]",
                   fmt::format("the star does not fit the grid: its isotropic radius is {:.6g}, and the interior "
                               "reaches only {:.6g} along {}. Use more points or a larger spacing",
                               star.isotropic_radius, reach, "xyz"[axis]));
    return;
  }
  if (star.isotropic_radius < 2 * grid.smallest_spacing())
    context.warn("TOVSolver::TOV_Rho_Central[0]",
                 fmt::format("the star's isotropic radius, {:.6g}, is less than two cells", star.isotropic_radius));
}

// Only a warning: taking pressure away is a usual way to make a star collapse.
void check_equilibrium(blackthorn::Context& context, const Star& star) {
  const auto* eos = context.find_service<HydroBase::EquationOfState>();
  if (!eos) return;
  for (const double rho : {star.density(0), star.density(0) / 2}) {
    const blackthorn::Batch density(rho), eps = eos->is_barotropic() ? eos->cold_eps(density) : star.eos.eps(rho);
    const double ratio = eos->pressure(density, eps).value.get(0) / star.eos.pressure(rho);
    if (std::abs(ratio - 1) < 1e-6) continue;
    context.warn("HydroBase::equation_of_state",
                 fmt::format("at ρ = {:.6g} it gives {:.6g} times the pressure of TOVSolver::TOV_K and TOV_Gamma, so "
                             "the star is not in equilibrium",
                             rho, ratio));
    return;
  }
}

}  // namespace

void solve_star(const SolveStar& in) {
  const auto star = Star::solve({in.params.TOV_K, in.params.TOV_Gamma}, in.params.TOV_Rho_Central[0]);
  if (!star) {
    in.context.reject("TOVSolver::TOV_Gamma",
                      fmt::format("K = {:g}, Γ = {:g} and a central density of {:g} give no star of finite radius",
                                  in.params.TOV_K, in.params.TOV_Gamma, in.params.TOV_Rho_Central[0]));
    return;
  }
  in.context.state<Star>() = *star;
  check_fit(in.context, *star);
  if (in.params.initial_hydro == "tov")
    check_equilibrium(in.context, *star);
  else
    in.context.warn("HydroBase::initial_hydro", "it is not \"tov\", so the star's spacetime lacks its fluid");
}

}  // namespace TOVSolver
