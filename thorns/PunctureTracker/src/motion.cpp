// dx/dt = −β by the trapezoidal rule. The shift draws nearby points towards a puncture at a rate of about 0.3 / m,
// which an explicit rule cannot follow at the steps of level 0 if the hole is light.
#include <fmt/format.h>

#include <blackthorn/levels.hpp>

#include "Interpolation.hpp"
#include "PunctureTracker.hpp"
#include "Tensors.hpp"
#include "tracked.hpp"

namespace PunctureTracker {
namespace {

using namespace Tensors;

struct Motion {
  Vec<double> position, velocity;
};

struct Flow {
  Vec<double> velocity;
  Mat<double> gradient;  // gradient(i, j) is ∂_j of velocity(i)
};

Flow flow_at(const MovePunctures& in, const Vec<double>& point) {
  if (!in.betax) return {};
  const Interpolation::Samples shift = in.context.service<Interpolation::Interpolator>().sample(
      in.context, in.shift, {&point.parts, 1}, Interpolation::Want::values_and_gradients);
  const auto is_free = [&](int axis) {
    return !Interpolation::symmetry_holds_still(in.context.grid(), point.parts, axis);
  };
  return {vec([&](int i) { return is_free(i) ? -shift.value(0, i) : 0; }),
          mat([&](int i, int j) { return is_free(i) && is_free(j) ? -shift.derivative(0, i, j) : 0; })};
}

Vec<double> cross(const Vec<double>& a, const Vec<double>& b) {
  return vec([&](int i) { return a((i + 1) % 3) * b((i + 2) % 3) - a((i + 2) % 3) * b((i + 1) % 3); });
}

// Where the flow diverges so fast that the Jacobian is nearly singular, a plain iteration does less harm.
Vec<double> newton_step(const Mat<double>& jacobian, const Vec<double>& residual) {
  const Mat<double> cofactor = vec([&](int i) { return cross(jacobian((i + 1) % 3), jacobian((i + 2) % 3)); });
  const double volume = dot(jacobian(0), cofactor(0));
  return volume > 0.1 ? 1 / volume * sum([&](int i) { return residual(i) * cofactor(i); }) : residual;
}

// Solves x = x₀ + Δt (v₀ + v(x)) / 2 on the present slice. Empty if x is outside the grid.
std::optional<Motion> advance(const MovePunctures& in, const Motion& start, double step) {
  constexpr int most_iterations = 8;
  const Grid& grid = in.context.grid();
  const double tolerance = 1e-8 * grid.smallest_spacing();
  Vec<double> x = start.position + step * start.velocity;
  for (int iteration = 1;; ++iteration) {
    if (!in.context.service<Interpolation::Interpolator>().covers(grid, x.parts)) return {};
    const Flow flow = flow_at(in, x);
    const Vec<double> residual = x - start.position - step / 2 * (start.velocity + flow.velocity);
    const double error = std::sqrt(dot(residual, residual));
    if (!std::isfinite(error))
      throw BlowUp(fmt::format("the shift is not finite at the puncture near ({:g}, {:g}, {:g})", x(0), x(1), x(2)));
    if (error <= tolerance || iteration == most_iterations) return Motion{x, flow.velocity};
    x = x - newton_step(mat([&](int i, int j) { return delta(i, j) - step / 2 * flow.gradient(i, j); }), residual);
  }
}

// The levels have not changed since the step began.
void warn_if_coarser(Context& context, int n, const Vec<double>& from, const Vec<double>& to) {
  const int before = context.levels().finest_at(from.parts), now = context.levels().finest_at(to.parts);
  if (now >= before) return;
  context.state<Unrefined>().punctures.insert(n);
  context.warn("", fmt::format("puncture {} has left its finest box, of level {}, at ({:g}, {:g}, {:g}); give it a "
                               "PunctureTracker::regrid_centre, a larger radius, or more frequent regrids",
                               n, before, to(0), to(1), to(2)));
}

}  // namespace

void move_punctures(const MovePunctures& in) {
  if (!in.betax && in.context.iteration() == 0)
    in.context.warn("", "the punctures will not move, as this run has no shift");
  for (const int n : tracked(in.params)) {
    if (in.has_left[n] != 0) continue;
    const Motion start{{position_of(in, n)}, vec([&](int i) { return in.pt_vel[i][n]; })};
    const std::optional<Motion> end = advance(in, start, in.context.time() - in.pt_loc_t[n]);
    for (int i = 0; i < 3; ++i) in.pt_vel[i][n] = end ? end->velocity(i) : 0;
    if (!end) {
      in.has_left[n] = 1;
      in.context.warn("", fmt::format("puncture {} has left the grid, and is tracked no further", n));
      continue;
    }
    warn_if_coarser(in.context, n, start.position, end->position);
    set_position(in, n, end->position.parts);
    in.context.service<Punctures>().positions[n] = end->position.parts;
  }
}

}  // namespace PunctureTracker
