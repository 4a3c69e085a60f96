#include <fmt/format.h>

#include "Multigrid.hpp"
#include "holes.hpp"

namespace PunctureData {

void start_newton(const StartNewton& in) {
  in.newton_steps = 0;
  in.needs_newton_step = 1;
}

void guess_zero(const GuessZero& in) {
  in.patch.for_all([&](const blackthorn::Point& p) { in.puncture_u.store(p, 0.0); });
}

// The source s falls as ψ⁻⁷, so near the present u₀ the constraint is ∇²u = −s + 7 s (u − u₀) / ψ.
void linearise_constraint(const LineariseConstraint& in) {
  const std::vector<Hole> holes = holes_of(in.params);
  in.patch.for_each_point(in.patch.interior, [&](const blackthorn::ScalarPoint& p) {
    const Background background(holes, position(p));
    const double u = in.puncture_u(p), source = background.source(u), c = 7 * source / (background.psi + u);
    in.newton_c.store(p, c);
    in.newton_f.store(p, -source - c * u);
  });
}

// The source is convex in u, so the steps rise towards the solution from any start and need no damping.
void newton_step(const NewtonStep& in) {
  constexpr int most_steps = 200;
  const Multigrid::Report report = in.context.service<Multigrid::Solver>().solve(
      in.context, {.u = in.puncture_u, .c = in.newton_c, .f = in.newton_f},
      {.reduction = 1e-4, .error = in.params.tolerance});
  in.needs_newton_step = report.change > in.params.tolerance ? 1 : 0;
  if (++in.newton_steps == most_steps && in.needs_newton_step)
    throw blackthorn::BlowUp(fmt::format(
        "Newton's method still changes PunctureData::puncture_u by {:.3g} after {} steps", report.change, most_steps));
}

void initial_slice(const InitialSlice& in) {
  const std::vector<Hole> holes = holes_of(in.params);
  in.patch.for_each_point(
      [&](const blackthorn::ScalarPoint& p) { Background(holes, position(p)).store_slice(in, p, in.puncture_u(p)); });
}

}  // namespace PunctureData
