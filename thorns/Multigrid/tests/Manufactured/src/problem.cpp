// An equation whose source is made to fit a chosen solution.
#include <cmath>
#include <numbers>

#include "Manufactured/bindings.hpp"
#include "Multigrid.hpp"

namespace Manufactured {
namespace {

using blackthorn::Real3;
using blackthorn::ScalarPoint;

constexpr double k = std::numbers::pi / 4;

double exact(bool is_charge, const Real3& x) {
  if (!is_charge) return std::sin(k * x[0]) * std::cos(k * x[1]) * std::cos(k * x[2]);
  const double r = std::max(std::hypot(x[0], x[1], x[2]), 1e-30);
  return 1 + std::erf(r) / r;
}

// Over so short a step, the differences are right to 1e-7.
auto derivative(int axis, auto function) {
  return [=](const Real3& x) {
    constexpr double step = 2e-4;
    Real3 before = x, after = x;
    before[axis] -= step;
    after[axis] += step;
    return (function(after) - function(before)) / (2 * step);
  };
}

}  // namespace

void set_up(const SetUp& in) {
  const bool is_charge = in.params.solution == "charge";
  const auto u = [=](const Real3& x) { return exact(is_charge, x); };
  in.patch.for_each_point([&](const ScalarPoint& p) {
    const Real3 x = p.grid->position(p.index);
    const double bend = in.params.is_flat ? 0 : 1, c = in.params.potential * (1 + std::cos(k * x[0]) / 2);
    const Real3 s{bend * std::sin(k * x[0]), bend * std::sin(k * x[1]), bend * std::sin(k * x[2])};
    double f = -c * u(x);
    for (int i = 0, n = 0; i < 3; ++i) {
      in.drift[i].store(p, s[i] / 4);
      f += s[i] / 4 * derivative(i, u)(x);
      for (int j = i; j < 3; ++j) {
        const double a = (i == j ? 1 : 0) + s[i] * s[j];
        in.principal[n++].store(p, a);
        f += (i == j ? 1 : 2) * a * derivative(i, derivative(j, u))(x);
      }
    }
    in.c.store(p, c);
    in.f.store(p, f);
    in.u.store(p, in.patch.interior.contains(p.index) ? 0 : u(x));
  });
}

void solve(const Solve& in) {
  const bool is_charge = in.params.solution == "charge";
  Multigrid::Equation equation{.u = in.u, .c = in.c, .f = in.f, .asymptote = is_charge ? 1.0 : 0.0};
  if (!is_charge) equation.boundary = Multigrid::OuterBoundary::dirichlet;
  if (!in.params.is_flat) {
    equation.a = in.principal;
    equation.b = in.drift;
  }
  in.cycles = in.context.service<Multigrid::Solver>().solve(in.context, equation, {.reduction = 1e-9}).cycles;
}

void compare(const Compare& in) {
  const bool is_charge = in.params.solution == "charge";
  in.patch.for_each_point(in.patch.interior, [&](const ScalarPoint& p) {
    in.error.store(p, in.u(p) - exact(is_charge, p.grid->position(p.index)));
  });
}

}  // namespace Manufactured
