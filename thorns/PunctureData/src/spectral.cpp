// The spectral solver's routines. Each rank solves the whole problem, and none of it depends on the grid.
#include "spectral.hpp"

#include <fmt/format.h>

namespace PunctureData {

void solve_or_reject(blackthorn::Context& context, const std::vector<Hole>& holes, double tolerance) {
  try {
    context.provide(std::make_shared<SpectralSolution>(solve_spectrally(holes, tolerance)));
  } catch (const Unsolvable& failure) {
    context.reject(failure.parameter, failure.what());
  }
}

void report_masses(const ReportMasses& in) {
  const auto& solution = in.context.service<SpectralSolution>();
  in.adm_mass = solution.adm_mass;
  in.context.info(fmt::format("ADM mass {:.8g}, from {} polynomials in each direction; the last change was {:.1e}",
                              solution.adm_mass, solution.polynomials, solution.change));
  for (std::size_t n = 0; n < in.bare_mass.size(); ++n) {
    const bool exists = n < solution.holes.size();
    in.bare_mass[n] = exists ? solution.holes[n].mass : 0;
    in.puncture_adm_mass[n] = exists ? solution.puncture_masses[n] : 0;
    if (exists)
      in.context.info(
          fmt::format("Black hole {}: bare mass {:.8g}, ADM mass {:.8g}", n, in.bare_mass[n], in.puncture_adm_mass[n]));
  }
}

void spectral_slice(const SpectralSlice& in) {
  const auto& solution = in.context.service<SpectralSolution>();
  in.patch.for_each_point([&](const blackthorn::ScalarPoint& p) {
    const Background background(solution.holes, position(p), in.params.smallest_radius);
    background.store_slice(in, p, solution.u(position(p)));
  });
}

void spectral_u(const SpectralU& in) {
  const auto& solution = in.context.service<SpectralSolution>();
  in.patch.for_each_point([&](const blackthorn::ScalarPoint& p) { in.puncture_u.store(p, solution.u(position(p))); });
}

}  // namespace PunctureData
