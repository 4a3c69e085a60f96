// usage: plan-regrid RANKS
//
// Prints the milliseconds that a rank takes to plan a regrid: for the slowest of 64 evenly spread ranks, each at its
// best of three. Every rank has about 32³ points on each of three levels, of which the finer two are overlapping cubes.
#include <fmt/format.h>

#include <chrono>
#include <cmath>

#include "grid/decompose.hpp"
#include "refinement/footprint.hpp"
#include "refinement/plans.hpp"
#include "refinement/reflux.hpp"

namespace {

using namespace blackthorn;

void ask_for_binary(Hierarchy& hierarchy, double angle) {
  for (const auto& [level, radius] : {std::pair{1, 0.43}, {2, 0.19}})
    for (const double distance : {-0.14, 0.14}) {
      const double x = distance * std::cos(angle), y = distance * std::sin(angle);
      hierarchy.request(level, {x - radius, y - radius, -radius}, {x + radius, y + radius, radius});
    }
}

double milliseconds_to_plan(int ranks, int rank) {
  const int side = 2 * static_cast<int>(std::lround(16 * std::cbrt(ranks))), points = side + 6;
  const Axis axis{.points = points, .spacing = 2.0 / side, .anchor_index = (points - 1) / 2.0};
  const Grid grid{{axis, axis, axis}, 3};
  Hierarchy hierarchy({.steps = {1, 2, 4}, .vertices = false, .box_step = 2});
  hierarchy.set_base(grid, decompose(grid, ranks, rank));
  ask_for_binary(hierarchy, 0.6);
  hierarchy.adopt(hierarchy.take_requests());
  const Hierarchy::Shapes before = hierarchy.shapes();

  const auto start = std::chrono::steady_clock::now();
  ask_for_binary(hierarchy, 0.7);
  hierarchy.adopt(hierarchy.take_requests());
  Footprint{}.bytes_on(rank, hierarchy.shapes());
  Plans plans(hierarchy);
  for (int level = 1; level < hierarchy.count(); ++level) {
    plan_kept_points(*before[level], hierarchy[level], {});
    plan_new_points(hierarchy[level - 1], before[level].get(), hierarchy[level], {});
    plans.ghost_copies(level);
    plans.ghost_prolongation(level, {});
    plans.restriction(level, {});
    const Reflux reflux(hierarchy[level - 1], hierarchy[level], {}, 0);
  }
  return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count();
}

}  // namespace

int main(int count, char** arguments) {
  const int ranks = count == 2 ? std::atoi(arguments[1]) : 0;
  if (ranks < 1) {
    fmt::print(stderr, "usage: plan-regrid RANKS\n");
    return 2;
  }
  constexpr int samples = 64;
  double slowest = 0;
  for (int sample = 0; sample < samples; ++sample) {
    // The odd step keeps the samples off the corners of the tree of cuts.
    const int rank = static_cast<int>(std::int64_t{sample} * (ranks / samples | 1) % ranks);
    slowest = std::max(slowest, std::min({milliseconds_to_plan(ranks, rank), milliseconds_to_plan(ranks, rank),
                                          milliseconds_to_plan(ranks, rank)}));
  }
  fmt::print("{:.3f} ms\n", slowest);
}
