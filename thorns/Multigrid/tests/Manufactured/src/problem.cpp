// An equation whose source is made to fit a chosen solution.
#include <blackthorn/levels.hpp>
#include <cmath>
#include <complex>
#include <numbers>
#include <random>

#include "Manufactured/bindings.hpp"
#include "Multigrid.hpp"

namespace Manufactured {
namespace {

using blackthorn::Real3;
using blackthorn::ScalarPoint;

constexpr double k = std::numbers::pi / 4;

double exact(const Parameters& params, const Real3& x) {
  const auto wave = [&](int axis) { return axis == params.odd_axis ? std::sin(k * x[axis]) : std::cos(k * x[axis]); };
  if (params.solution == "waves") return wave(0) * wave(1) * wave(2);
  const double r = std::max(std::hypot(x[0], x[1], x[2]), 1e-30), charge = 1 + std::erf(r) / r;
  if (params.solution == "charge") return charge;
  const std::complex<double> w(x[0], x[1]), w4 = (w * w) * (w * w);
  return charge + (w4.real() + std::norm(w) * w4.imag() / 4) * std::exp(-r * r) / 2;
}

// The vector field that a^ij and b^i are made of.
Real3 bend(const Parameters& params, const Real3& x) {
  if (params.is_flat) return {};
  const double sx = std::sin(k * x[0]), sy = std::sin(k * x[1]), swirl = params.solution == "spiral" ? 0.5 : 0;
  return {sx + swirl * sy, sy - swirl * sx, std::sin(k * x[2])};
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

// Within 3 of the origin. The images make the levels the same whichever symmetry the grid has.
void scatter_boxes(const ScatterBoxes& in) {
  blackthorn::Levels& levels = in.context.levels();
  std::mt19937 random(in.params.seed);
  const auto up_to = [&](double most) { return most * static_cast<double>(random()) / std::mt19937::max(); };
  for (int level = 1; level < levels.max_count(); ++level)
    for (int n = 0; n < in.params.scattered_boxes; ++n) {
      Real3 centre{}, radius{};
      for (int axis = 0; axis < 3; ++axis) {
        centre[axis] = up_to(2.0 / level);
        radius[axis] = up_to(1.0 / level);
      }
      // Every other box ends on the face x = 0, which leaves a sheet of vertices on that face's other half.
      if (n % 2 == 0) centre[0] = radius[0];
      for (int image = 0; image < 8; ++image) {
        levels.refine(level, {centre[0] - radius[0], centre[1] - radius[1], centre[2] - radius[2]},
                      {centre[0] + radius[0], centre[1] + radius[1], centre[2] + radius[2]});
        centre = {-centre[1], centre[0], image == 3 ? -centre[2] : centre[2]};
        std::swap(radius[0], radius[1]);
      }
    }
}

void set_up(const SetUp& in) {
  const auto u = [&](const Real3& x) { return exact(in.params, x); };
  in.patch.for_each_point([&](const ScalarPoint& p) {
    const Real3 x = p.grid->position(p.index), s = bend(in.params, x);
    const double c = in.params.potential * (1 + (std::cos(k * x[0]) + std::cos(k * x[1])) / 4);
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
    const bool is_inside = in.patch.interior.contains(p.index), is_waves = in.params.solution == "waves";
    if (is_inside) in.f.store(p, f);
    in.u.store(p, is_inside || is_waves ? 0 : u(x));
    for (int axis = 0; axis < 3; ++axis)
      in.vector[axis].store(p, is_inside || !is_waves || axis != in.params.odd_axis ? 0 : u(x));
  });
}

void solve(const Solve& in) {
  const bool is_waves = in.params.solution == "waves";
  Multigrid::Equation equation{
      .u = is_waves ? in.vector[in.params.odd_axis] : in.u, .c = in.c, .f = in.f, .asymptote = is_waves ? 0.0 : 1.0};
  if (is_waves) equation.boundary = Multigrid::OuterBoundary::dirichlet;
  if (!in.params.is_flat) {
    equation.a = in.principal;
    equation.b = in.drift;
  }
  in.cycles = in.context.service<Multigrid::Solver>().solve(in.context, equation, {.reduction = 1e-9}).cycles;
}

void compare(const Compare& in) {
  const blackthorn::Field solution = in.params.solution == "waves" ? in.vector[in.params.odd_axis] : in.u;
  in.patch.for_each_point(in.patch.interior, [&](const ScalarPoint& p) {
    in.error.store(p, std::abs(solution(p) - exact(in.params, p.grid->position(p.index))));
  });
}

}  // namespace Manufactured
