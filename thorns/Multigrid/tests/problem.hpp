// Equations on one rank, without the flesh: for the unit tests and for the comparison with hypre.
#pragma once

#include <deque>

#include "iteration.hpp"

namespace Multigrid {

// `lower` is the first face, and the origin is on it if it is folded. Otherwise the origin is in the middle.
inline blackthorn::Axis make_axis(int cells, double length, Face lower, int ghost_width = 1) {
  return {.points = cells + 2 * ghost_width,
          .lower = lower,
          .upper = lower == Face::periodic ? Face::periodic : Face::outer,
          .spacing = length / cells,
          .anchor_index = ghost_width - 0.5 + (lower == Face::reflected || lower == Face::rotated ? 0 : cells / 2.0)};
}

class Problem {
 public:
  explicit Problem(const blackthorn::Grid& grid) : grid(grid) {
    const Box whole = grid.whole(), interior = grid.interior();
    for (int axis = 0; axis < 3; ++axis) part_.cuts[axis] = {interior.begin[axis], interior.end[axis]};
    part_.interior = interior;
    part_.all = grid.all();
    part_.stored = whole;
    part_.layout.stride = {1, whole.extent(0), std::ptrdiff_t{whole.extent(0)} * whole.extent(1)};
    fields.u = tabulate([](double, double, double) { return 0.0; });
  }

  // A new array of formula(x, y, z) at every point.
  double* tabulate(const auto& formula) {
    double* values = arrays_.emplace_back(grid.whole().size() + blackthorn::lanes).data();
    for_each_cell(grid.whole(),
                  [&](const Index3& index) { values[at(index)] = std::apply(formula, grid.position(index)); });
    return values;
  }
  std::ptrdiff_t at(const Index3& index) const { return part_.layout.offset(index); }

  Report solve(const Tolerance& tolerance, int threads = 1) {
    const bool is_flat = std::all_of(&fields.coefficients[xx], fields.coefficients.end(), std::logical_not());
    Iteration iteration({MPI_COMM_NULL, 1, threads}, grid, part_, {boundary, parity, is_flat});
    return iteration.solve(fields, tolerance, 100, "u");
  }

  blackthorn::Grid grid;
  Fields fields;
  OuterBoundary boundary = OuterBoundary::robin;
  Index3 parity{1, 1, 1};

 private:
  blackthorn::Decomposition part_;
  std::deque<std::vector<double>> arrays_;
};

// The lapse equation times √γ on the a = 4 Brill wave, which is anisotropic by 19 to 1, with α = 1 as the first guess.
// The initial K_ij K^ij vanishes, so a Gaussian stands in for it.
inline void make_brill_lapse_equation(Problem& problem) {
  constexpr double a = 4;
  Fields& fields = problem.fields;
  fields.asymptote = 1;
  fields.coefficients[potential] = problem.tabulate([](double x, double y, double z) {
    const double s = x * x + y * y;
    return -a / 2 * std::exp(-s - z * z) * (1 - 6 * s + 2 * s * (s + z * z));
  });
  problem.solve({.reduction = 1e-8});
  const double* psi = fields.u;

  std::array<double*, term_count> terms{};
  for (double*& term : terms) term = problem.tabulate([](double, double, double) { return 0.0; });
  for_each_cell(problem.grid.interior(), [&](const Index3& index) {
    const auto [x, y, z] = problem.grid.position(index);
    const double s = x * x + y * y, gaussian = std::exp(-s - z * z), e2q = std::exp(2 * a * s * gaussian);
    const std::ptrdiff_t at = problem.at(index);
    const double psi2 = psi[at] * psi[at], excess = s > 0 ? psi2 * (e2q - 1) / s : 0;
    terms[potential][at] = psi2 * psi2 * psi2 * e2q * gaussian;
    terms[xx][at] = psi2 + excess * y * y;
    terms[yy][at] = psi2 + excess * x * x;
    terms[zz][at] = psi2;
    terms[xy][at] = -excess * x * y;
    // Ψ is axisymmetric, so the excess does not act on its gradient.
    for (int axis = 0; axis < 3; ++axis) {
      Index3 next = index;
      ++next[axis];
      const std::ptrdiff_t step = problem.at(next) - at;
      terms[dx + axis][at] = psi[at] * (psi[at + step] - psi[at - step]) / problem.grid.axes[axis].spacing -
                             excess * std::array{x, y, 0.0}[axis];
    }
  });
  std::ranges::copy(terms, fields.coefficients.begin());
  fields.u = problem.tabulate([](double, double, double) { return 1.0; });
}

}  // namespace Multigrid
