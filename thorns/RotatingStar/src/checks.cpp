// The star is solved for before anything is allocated, because the checks need its shape.
#include "InitialFluid.hpp"
#include "RotatingStar/bindings.hpp"
#include "StarChecks.hpp"
#include "Units.hpp"
#include "equilibrium.hpp"

namespace RotatingStar {
namespace {

bool check_symmetry(blackthorn::Context& context, const Parameters& params) {
  if (params.axis_ratio == 1 || !(context.grid().is_reflected(0) || context.grid().is_reflected(1))) return true;
  context.reject("grid::domain",
                 "a mirror in x or y would reverse the star's rotation. Use \"bitant\" with grid::rotation = 90, which "
                 "keeps an octant too");
  return false;
}

void check_completeness(blackthorn::Context& context, const Parameters& params) {
  if (params.initial_hydro != "rotating star")
    context.warn("HydroBase::initial_hydro", "it is not \"rotating star\", so the star's spacetime lacks its fluid");
  if (params.initial_data != "rotating star")
    context.warn("ADMBase::initial_data", "it is not \"rotating star\", so the star lacks its spacetime");
}

void describe(blackthorn::Context& context, const Equilibrium& star) {
  namespace Units = HydroBase::Units;
  const Properties& p = star.properties;
  context.info(fmt::format("Mass {:.7g}, rest mass {:.7g}, J = {:.7g}, T / |W| = {:.4g}; virial error {:.1e}", p.mass,
                           p.rest_mass, p.angular_momentum, p.kinetic_ratio, p.virial_error));
  context.info(
      fmt::format("Ω = {:.6g} on the axis and {:.6g} ({:.5g} Hz) at the equator, whose circumferential radius "
                  "is {:.6g} ({:.5g} km) and coordinate radius {:.6g}",
                  p.central_omega, p.equatorial_omega, p.equatorial_omega / (2 * std::numbers::pi * Units::s),
                  p.circumferential_radius, p.circumferential_radius * Units::km, star.equatorial_radius));
  if (p.virial_error > 2e-3)
    context.warn("RotatingStar::radial_points",
                 fmt::format("the star is poorly resolved, with a virial error of {:.1e}. Raise radial_points and "
                             "angular_points",
                             p.virial_error));
}

void describe_fluid(blackthorn::Context& context, const Equilibrium& star) {
  auto& fluid = context.state<HydroBase::InitialFluid>();
  const double rho = star.properties.largest_density, lapse = std::exp(star.potentials.log_lapse(0, on_axis));
  fluid.states.push_back({.name = "the star's densest part",
                          .rho = rho,
                          .eps = star.matter->eps(rho),
                          .speed_of_light = lapse * lapse / (1 + star.potentials.axial_excess(0, on_axis))});
  fluid.rest_mass = star.properties.rest_mass;
}

// The evolution keeps no fluid below its cold curve.
void check_depletion(blackthorn::Context& context, const Equilibrium& star, double depletion) {
  const auto* eos = context.find_service<HydroBase::EquationOfState>();
  if (!eos || depletion == 0) return;
  const auto [rho, press, eps] = star.matter->at_density(star.properties.largest_density);
  const auto depleted = eos->at_eps(rho, (1 - depletion) * eps, eos->equilibrium_Y_e(rho), 0.0);
  if (depleted.pressure.value.get(0) > (1 - depletion / 2) * press)
    context.warn("RotatingStar::pressure_depletion",
                 "the pressure returns at once, as this matter cannot be colder than the star. An ideal gas can");
}

}  // namespace

void solve_star(const SolveStar& in) {
  blackthorn::Context& context = in.context;
  const Parameters& params = in.params;
  const auto matter = params.equation_of_state == "polytrope"
                          ? std::make_shared<HydroBase::ColdPolytrope>(params.K, params.Gamma)
                          : TOVSolver::require_cold_matter(context, "RotatingStar::equation_of_state");
  constexpr std::string_view density = "RotatingStar::central_density";
  if (!check_symmetry(context, params) || !matter ||
      !TOVSolver::check_density(context, *matter, params.central_density, density))
    return;

  auto& star = context.state<Equilibrium>();
  try {
    star = Equilibrium::solve({.matter = matter,
                               .central_density = params.central_density,
                               .axis_ratio = params.axis_ratio,
                               .rotation_scale = params.rotation == "uniform" ? std::numeric_limits<double>::infinity()
                                                                              : params.rotation_scale,
                               .radii = static_cast<int>(params.radial_points),
                               .angles = static_cast<int>(params.angular_points)});
  } catch (const NoEquilibrium& error) {
    return context.reject("RotatingStar::axis_ratio", error.what());
  }
  describe(context, star);
  TOVSolver::check_density(context, *matter, star.properties.largest_density, density);
  TOVSolver::check_fit(context, {star.equatorial_radius, star.equatorial_radius, star.properties.height}, density);
  check_completeness(context, params);
  if (params.initial_hydro != "rotating star") return;
  TOVSolver::check_equilibrium(context, *matter, params.central_density, "RotatingStar::K and Gamma");
  check_depletion(context, star, params.pressure_depletion);
  describe_fluid(context, star);
}

}  // namespace RotatingStar
