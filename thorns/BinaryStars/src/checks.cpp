// Poses the problem. The binary itself is not solved for here, as a run that is recovered does not need it.
#include <fmt/format.h>

#include "BinaryStars/bindings.hpp"
#include "StarChecks.hpp"
#include "StarFamily.hpp"
#include "solver.hpp"
#include "star_pair.hpp"

namespace BinaryStars {
namespace {

// Nothing if it has been rejected.
std::shared_ptr<const HydroBase::ColdMatter> find_matter(blackthorn::Context& context, const Parameters& params) {
  if (params.equation_of_state == "polytrope")
    return std::make_shared<HydroBase::ColdPolytrope>(params.K, params.Gamma);
  return TOVSolver::require_cold_matter(context, "BinaryStars::equation_of_state");
}

std::optional<std::array<TOVSolver::Star, 2>> find_stars(blackthorn::Context& context, const Parameters& params) {
  const auto matter = find_matter(context, params);
  if (!matter) return {};
  std::string to_blame = "BinaryStars::equation_of_state";
  try {
    const TOVSolver::StarFamily family(matter);
    std::array<TOVSolver::Star, 2> stars;
    for (int n = 0; n < 2; ++n) {
      const bool has_target = params.target_mass[n] > 0;
      to_blame = fmt::format("BinaryStars::{}[{}]", has_target ? "target_mass" : "rest_mass", n);
      stars[n] = has_target ? family.of_mass(params.target_mass[n]) : family.of_rest_mass(params.rest_mass[n]);
    }
    return stars;
  } catch (const TOVSolver::NoStar& error) {
    context.reject(to_blame, error.what());
    return {};
  }
}

// Eggleton's radius of the Roche lobe, over the separation. The tide stretches a star, so it overflows a little sooner.
double roche_radius(double mass_ratio) {
  const double root = std::cbrt(mass_ratio);
  return 0.49 * root * root / (0.6 * root * root + std::log1p(root));
}

void check_orbit(blackthorn::Context& context, const Problem& problem) {
  double fullest = 0;
  for (int n = 0; n < 2; ++n) {
    const double lobe = problem.orbit.separation * roche_radius(problem.stars[n].mass / problem.stars[1 - n].mass);
    fullest = std::max(fullest, problem.radius(n) / lobe);
    if (problem.radius(n) < lobe) continue;
    return context.reject("BinaryStars::separation",
                          fmt::format("star {} sheds mass at this separation: its radius is {:.4g}, and that of its "
                                      "Roche lobe {:.4g}. The unit of length is 1.4766 km",
                                      n, problem.radius(n), lobe));
  }
  // The companion's gravity shrinks a star's coordinate radius, without bound if they overlap.
  const double contact = problem.stars[0].isotropic_radius + problem.stars[1].isotropic_radius;
  if (problem.orbit.separation < contact)
    return context.reject(
        "BinaryStars::separation",
        fmt::format("the stars overlap: their radii add up to {:.4g}. The unit of length is 1.4766 km", contact));
  if (fullest > 0.9)
    context.warn("BinaryStars::separation",
                 "a star nearly fills its Roche lobe, so the solver may find that it sheds mass");
  if (problem.orbit.omega > 0 && std::abs(problem.orbit.omega / problem.omega() - 1) > 0.25)
    context.reject(
        "BinaryStars::orbital_omega",
        fmt::format("it must be within a quarter of a circular orbit's, which is about {:.4g}", problem.omega()));
}

}  // namespace

void check_stars(const CheckStars& in) {
  const Parameters& params = in.params;
  const auto stars = find_stars(in.context, params);
  if (!stars) return;
  const Problem& problem =
      in.context.state<Problem>() = {*stars,
                                     {params.separation, params.orbital_omega, params.radial_velocity},
                                     params.l_max,
                                     params.max_iterations,
                                     params.tolerance};

  StarPair pair{{}, problem.has_equal_stars()};
  for (int n = 0; n < 2; ++n) {
    const TOVSolver::Star& star = problem.stars[n];
    in.context.info(
        fmt::format("Star {} in isolation: mass = {:.8g}, rest_mass = {:.8g}, radius = {:.8g}, "
                    "isotropic_radius = {:.8g}, central_density = {:.8g}, tidal_deformability = {:.6g}",
                    n, star.mass, star.rest_mass, star.areal_radius, star.isotropic_radius, star.central_density,
                    star.tidal_deformability));
    pair.stars[n] = {(n == 0 ? 1 : -1) * problem.arm(n), problem.radius(n),
                     star.matter->at_density(star.central_density), star.lapse(0) / square(star.conformal_factor(0))};
  }
  check_orbit(in.context, problem);
  pair.check_grid(in.context, "BinaryStars::separation");
  if (params.initial_hydro != "binary stars")
    return in.context.warn("HydroBase::initial_hydro",
                           "it is not \"binary stars\", so the binary's spacetime lacks its fluid");
  if (params.initial_data != "binary stars")
    in.context.warn("ADMBase::initial_data", "it is not \"binary stars\", so the binary's fluid lacks its spacetime");
  pair.describe_fluid(in.context);
  in.context.state<HydroBase::InitialFluid>().rest_mass = problem.stars[0].rest_mass + problem.stars[1].rest_mass;
}

}  // namespace BinaryStars
