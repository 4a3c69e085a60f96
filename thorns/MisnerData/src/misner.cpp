// ψ = 1 + Σ_n (1/r₊ + 1/r₋) / sinh nμ, with r± the distance from (0, 0, ∓coth nμ).
#include <blackthorn/levels.hpp>
#include <cmath>
#include <string>
#include <vector>

#include "MisnerData/bindings.hpp"
#include "StaticConformal.hpp"
#include "Tensors.hpp"

namespace MisnerData {
namespace {

using namespace Tensors;

// Below this the series needs more than 4000 terms at each point.
constexpr double smallest_mu = 0.01;

// The n-th pair of images, at z = ± height.
struct Pole {
  double strength, height;
};

// Down to e⁻⁴⁰ of the first term, with the smallest first to limit round-off.
std::vector<Pole> poles(double mu) {
  std::vector<Pole> series;
  for (int n = 1 + static_cast<int>(40 / mu); n >= 1; --n)
    series.push_back({1 / std::sinh(n * mu), 1 / std::tanh(n * mu)});
  return series;
}

bool has_point_at(const blackthorn::Levels& levels, const blackthorn::Real3& place) {
  for (int level = levels.finest_at(place); level >= 0; --level)
    if (StaticConformal::is_grid_point(levels.grid(level), place)) return true;
  return false;
}

}  // namespace

void announce_factor(const AnnounceFactor& in) { in.context.state<StaticConformal::Usage>().has_factor = true; }

void check_poles(const CheckPoles& in) {
  if (in.params.mu < smallest_mu) {
    in.context.reject("MisnerData::mu", "Misner's series converges too slowly for μ < 0.01");
    return;
  }
  for (int axis = 0; axis < 3; ++axis)
    if (in.context.grid().is_periodic(axis))
      in.context.warn("Driver::periodic", "Misner's data is asymptotically flat, and lacks the grid's period");
  for (const Pole& pole : poles(in.params.mu))
    for (const double z : {pole.height, -pole.height})
      if (has_point_at(in.context.levels(), {0, 0, z})) {
        in.context.reject("MisnerData::mu", "a grid point lies on the singularity of ψ at z = " + std::to_string(z) +
                                                "; stagger the grid about the z axis");
        return;
      }
}

void initial_slice(const InitialSlice& in) {
  const std::vector<Pole> series = poles(in.params.mu);
  in.patch.for_each_point([&](const blackthorn::ScalarPoint& p) {
    const auto [x, y, z] = position(p).parts;
    StaticConformal::Factor factor;
    for (const Pole& pole : series) {
      // The far image first, so that mirrored points add the same terms in the same order.
      const double height = std::copysign(pole.height, z);
      factor.add_pole(pole.strength, {{x, y, z + height}});
      factor.add_pole(pole.strength, {{x, y, z - height}});
    }
    factor.store(in, p);
    store(in.metric, p, factor.psi4() * sym(delta));
    store(in.curv, p, Sym<double>{});
  });
}

void report_holes(const ReportHoles& in) {
  const std::vector<Pole> series = poles(in.params.mu);
  in.adm_mass = 0;
  for (const Pole& pole : series) in.adm_mass += 4 * pole.strength;
  in.throat_position = series.back().height;
  in.throat_radius = series.back().strength;
  in.context.info("ADM mass " + std::to_string(in.adm_mass));
}

}  // namespace MisnerData
