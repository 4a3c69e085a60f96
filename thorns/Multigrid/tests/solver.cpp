#include <random>

#include "catch.hpp"
#include "problem.hpp"

using namespace Multigrid;
using blackthorn::Grid;

namespace {

Grid cube(int cells, double length, Face lower, int ghost_width = 1) {
  const blackthorn::Axis axis = make_axis(cells, length, lower, ghost_width);
  return {{axis, axis, axis}, ghost_width};
}

double gaussian(double x, double y, double z) { return std::exp(-x * x - y * y - z * z); }

// u at any point, from the definition of each face and not from the solver's ghosts.
double extended(const Problem& problem, Index3 index) {
  const Grid& grid = problem.grid;
  const int g = grid.ghost_width;
  double sign = 1;
  // Turn by 180°, or by 90° the shorter way, until the point is on the grid's side.
  const auto turn = [&](double x, double y) {
    for (int axis = 0; const double coordinate : {x, y}) {
      index[axis] = static_cast<int>(std::lround(grid.axes[axis].anchor_index + coordinate / grid.axes[axis].spacing));
      ++axis;
    }
  };
  while ((grid.is_rotated(0) && index[0] < g) || (grid.is_rotated(1) && index[1] < g)) {
    const blackthorn::Real3 place = grid.position(index);
    const double sense = place[0] < 0 ? -1 : 1;
    grid.is_rotated(1) ? turn(-sense * place[1], sense * place[0]) : turn(-place[0], -place[1]);
    sign *= problem.parity[0] * problem.parity[1];
  }
  Index3 nearest{};
  for (int axis = 0; axis < 3; ++axis) {
    const int cells = grid.interior().extent(axis);
    if (grid.is_periodic(axis)) index[axis] = g + (index[axis] - g + 3 * cells) % cells;
    if (grid.is_reflected(axis) && index[axis] < g) {
      index[axis] = static_cast<int>(2 * grid.axes[axis].anchor_index) - index[axis];
      sign *= problem.parity[axis];
    }
    nearest[axis] = std::clamp(index[axis], g, g + cells - 1);
  }
  const Fields& fields = problem.fields;
  if (index == nearest || problem.boundary == OuterBoundary::dirichlet) return sign * fields.u[problem.at(index)];
  const auto radius = [&](const Index3& point) {
    const auto [x, y, z] = grid.position(point);
    return std::hypot(x, y, z);
  };
  return sign *
         (fields.asymptote + (fields.u[problem.at(nearest)] - fields.asymptote) * radius(nearest) / radius(index));
}

// The root mean square of the unscaled residual, by the textbook's formulas.
double true_residual(const Problem& problem) {
  const Fields& fields = problem.fields;
  constexpr std::array<std::array<Term, 3>, 3> a{{{xx, xy, xz}, {xy, yy, yz}, {xz, yz, zz}}};
  double sum = 0;
  for_each_cell(problem.grid.interior(), [&](const Index3& index) {
    const auto value = [&](const double* field, double otherwise) {
      return field ? field[problem.at(index)] : otherwise;
    };
    const auto u = [&](int i, int i_steps, int j = 0, int j_steps = 0) {
      Index3 moved = index;
      moved[i] += i_steps;
      moved[j] += j_steps;
      return extended(problem, moved);
    };
    double residual = -value(fields.coefficients[potential], 0) * u(0, 0) - fields.source_factor * value(fields.f, 0);
    for (int i = 0; i < 3; ++i) {
      const double h = problem.grid.axes[i].spacing;
      residual += value(fields.coefficients[dx + i], 0) * (u(i, 1) - u(i, -1)) / (2 * h);
      residual += value(fields.coefficients[a[i][i]], 1) * (u(i, 1) - 2 * u(i, 0) + u(i, -1)) / (h * h);
      for (int j = 0; j < i; ++j)
        residual += 2 * value(fields.coefficients[a[i][j]], 0) *
                    (u(i, 1, j, 1) - u(i, 1, j, -1) - u(i, -1, j, 1) + u(i, -1, j, -1)) /
                    (4 * h * problem.grid.axes[j].spacing);
    }
    sum += residual * residual;
  });
  return std::sqrt(sum / static_cast<double>(problem.grid.interior().size()));
}

struct Progress {
  int cycles;
  double gain;
};

Progress solve_and_check(Problem& problem) {
  const double before = true_residual(problem);
  const int cycles = problem.solve({.reduction = 1e-9}).cycles;
  return {cycles, before / true_residual(problem)};
}

void check_rates(const Grid& grid, bool prints) {
  CAPTURE(grid.axes[0].points);
  Problem poisson(grid);
  poisson.fields.f = poisson.tabulate(gaussian);
  const Progress flat = solve_and_check(poisson);
  CHECK(flat.gain > 1e8);
  CHECK(std::pow(flat.gain, 1.0 / flat.cycles) > 8);

  Problem lapse(grid);
  make_brill_lapse_equation(lapse);
  const Progress curved = solve_and_check(lapse);
  CHECK(curved.gain > 1e8);
  CHECK(curved.cycles <= 18);
  if (prints)
    fmt::print("{}³: Poisson {} cycles that gain {:.1f} each, lapse {} that gain {:.1f}\n", grid.axes[0].points,
               flat.cycles, std::pow(flat.gain, 1.0 / flat.cycles), curved.cycles,
               std::pow(curved.gain, 1.0 / curved.cycles));
}

void check_rates(bool prints) {
  check_rates(cube(33, 5.28, Face::reflected), prints);
  check_rates(cube(64, 10.24, Face::outer), prints);
  check_rates(cube(129, 5.16, Face::reflected), prints);
}

class Dice {
 public:
  explicit Dice(unsigned seed) : random_(seed) {}
  int operator()(unsigned choices) { return static_cast<int>(random_() % choices); }

 private:
  std::mt19937 random_;
};

// A third of the folded axes have a point on their face.
blackthorn::Axis random_axis(Dice& pick, Face face, int ghost_width) {
  const int cells = (face == Face::periodic ? 1 : 4) + pick(20);
  blackthorn::Axis axis = make_axis(cells, cells * 0.1 * (1 + pick(3)), face, ghost_width);
  if ((face == Face::reflected || face == Face::rotated) && pick(3) == 0) axis.anchor_index += 0.5;
  return axis;
}

void check_random_equation(Dice& pick, const Grid& grid, const Index3& parity) {
  Problem problem(grid);
  problem.parity = parity;
  problem.boundary = static_cast<OuterBoundary>(pick(2));
  const auto ripple = [&](double mean, double size) {
    const double phase = pick(100);
    return problem.tabulate(
        [&](double x, double y, double z) { return mean + size * std::sin(x + 2 * y - z + phase); });
  };
  Fields& fields = problem.fields;
  fields.f = ripple(0.5, 1);
  fields.source_factor = -2;
  fields.asymptote = parity == Index3{1, 1, 1} ? pick(3) : 0;
  fields.coefficients[potential] = pick(4) == 0 ? ripple(2000, 1000) : ripple(0.6, 1);
  if (pick(2) == 0)
    for (int term = xx; term <= yz; ++term) fields.coefficients[term] = term <= zz ? ripple(2, 1) : ripple(0, 0.4);
  if (pick(2) == 0)
    for (int term = dx; term <= dz; ++term) fields.coefficients[term] = ripple(0, 1);

  const Progress progress = solve_and_check(problem);
  CHECK(progress.gain > 1e8);
  CHECK(progress.cycles <= 20);
  double boundary_error = 0;
  for_each_cell(grid.all(), [&](const Index3& index) {
    boundary_error = std::max(boundary_error, std::abs(fields.u[problem.at(index)] - extended(problem, index)));
  });
  CHECK(boundary_error < 1e-13);
}

}  // namespace

TEST_CASE("cycles converge fast on Poisson's equation and on the anisotropic lapse operator") { check_rates(false); }

TEST_CASE("the table of rates", "[.rates]") { check_rates(true); }

TEST_CASE("any grid, faces and terms give the solution of the difference equations") {
  Dice pick(2024);
  for (int trial = 0; trial < 60; ++trial) {
    Grid grid{.ghost_width = 1 + pick(3)};
    Index3 parity{1, 1, 1};
    for (int axis = 0; axis < 3; ++axis) {
      const auto face = static_cast<Face>(pick(3));
      grid.axes[axis] = random_axis(pick, face, grid.ghost_width);
      if (face == Face::reflected && pick(3) == 0) parity[axis] = -1;
    }
    CAPTURE(trial);
    check_random_equation(pick, grid, parity);
  }
}

TEST_CASE("so do a half and a quarter turn, with any face along z") {
  Dice pick(2025);
  for (int trial = 0; trial < 80; ++trial) {
    const bool is_quarter = trial % 2 == 0;
    Grid grid{.ghost_width = 1 + pick(3)};
    grid.axes[0] = random_axis(pick, Face::rotated, grid.ghost_width);
    grid.axes[1] = is_quarter ? grid.axes[0] : random_axis(pick, Face::outer, grid.ghost_width);
    grid.axes[2] = random_axis(pick, static_cast<Face>(pick(3)), grid.ghost_width);
    Index3 parity{1, 1, 1};
    for (int axis = is_quarter ? 2 : 0; axis < 3; ++axis) parity[axis] = pick(3) == 0 ? -1 : 1;
    CAPTURE(trial);
    check_random_equation(pick, grid, parity);
  }
}

TEST_CASE("cycles converge as fast with a turn") {
  for (const double to_axis : {0.0, 0.5}) {
    blackthorn::Axis turned = make_axis(17, 5.44, Face::rotated);
    turned.anchor_index += to_axis;
    const blackthorn::Axis mirrored = make_axis(17, 5.44, Face::reflected);
    const int across = to_axis == 0 ? 34 : 33;
    const blackthorn::Axis whole = make_axis(across, across * turned.spacing, Face::outer);
    check_rates({{turned, turned, mirrored}}, false);
    check_rates({{turned, whole, mirrored}}, false);
  }
}

TEST_CASE("with a Dirichlet boundary the error is of second order") {
  const auto error = [](int cells) {
    const auto exact = [](double x, double y, double z) { return std::exp(x) * std::sin(y + z); };
    Problem problem(cube(cells, 2, Face::outer));
    problem.boundary = OuterBoundary::dirichlet;
    const double* wanted = problem.tabulate(exact);
    problem.fields.u = problem.tabulate(exact);
    problem.fields.f = wanted;
    problem.fields.source_factor = -1;
    problem.solve({.error = 1e-10});
    double largest = 0;
    for_each_cell(problem.grid.all(), [&](const Index3& index) {
      largest = std::max(largest, std::abs(problem.fields.u[problem.at(index)] - wanted[problem.at(index)]));
    });
    return largest;
  };
  CHECK(std::abs(error(20) / error(40) - 4) < 0.4);
}

TEST_CASE("an error tolerance holds at every point, and threads do not change a bit") {
  const auto solution = [](const Tolerance& tolerance, int threads) {
    Problem problem(cube(33, 5.28, Face::reflected));
    make_brill_lapse_equation(problem);
    problem.solve(tolerance, threads);
    return std::vector(problem.fields.u, problem.fields.u + problem.grid.whole().size());
  };
  const std::vector<double> converged = solution({}, 1);
  CHECK((solution({}, 3) == converged));
  for (const double error : {1e-2, 1e-4, 1e-6, 1e-8})
    CHECK(std::ranges::equal(solution({.error = error}, 1), converged,
                             [&](double a, double b) { return std::abs(a - b) < error; }));
}

TEST_CASE("the size of the numbers does not matter") {
  for (const double size : {1e-200, 1e-30, 1e30, 1e200}) {
    Problem problem(cube(12, 4, Face::reflected));
    problem.fields.f = problem.tabulate(gaussian);
    problem.fields.source_factor = size;
    const Report report = problem.solve({.reduction = 1e-13});
    CHECK(report.last_residual / report.first_residual < 1e-12);
    CHECK(report.cycles <= 14);
  }
}

TEST_CASE("a periodic Poisson equation is solved if it can be, and is a blow-up if not") {
  Problem problem(cube(15, 2 * std::numbers::pi, Face::periodic));
  problem.fields.f = problem.tabulate([](double x, double y, double z) { return std::sin(x + 2 * y) + std::cos(z); });
  CHECK(solve_and_check(problem).gain > 1e8);
  problem.fields.f = problem.tabulate(gaussian);
  CHECK_THROWS_AS(problem.solve({.reduction = 1e-8}), blackthorn::BlowUp);
}

TEST_CASE("a bad coefficient is a blow-up at its place") {
  for (const double bad : {-1.0, std::nan(""), std::numeric_limits<double>::infinity()}) {
    Problem problem(cube(10, 4, Face::outer));
    double* a_yy = problem.tabulate([](double, double, double) { return 1.0; });
    const Index3 place{10, 2, 7};
    a_yy[problem.at(place)] = bad;
    problem.fields.coefficients[yy] = a_yy;
    std::optional<Index3> reported;
    try {
      problem.solve({});
    } catch (const blackthorn::BlowUp& failure) {
      reported = failure.where;
    }
    CHECK((reported == place));
  }
}
