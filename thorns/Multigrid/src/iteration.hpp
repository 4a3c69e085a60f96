// A whole solve, by defect correction: a few accelerated cycles in low precision reduce the residual a hundredfold
// or so, and then it is computed afresh from the equation itself.
#pragma once

#include <fmt/format.h>

#include "defect.hpp"
#include "krylov.hpp"

namespace Multigrid {

// It owns all of the workspace. Nothing in that carries over from one solve to the next.
class Iteration {
 public:
  Iteration(const Team& team, const blackthorn::Grid& grid, const blackthorn::Decomposition& decomposition,
            const Shape& shape)
      : rule_{shape, {grid.axes[0].spacing, grid.axes[1].spacing, grid.axes[2].spacing}},
        ghost_width_(grid.ghost_width),
        cycle_(team, Mesh(grid, decomposition), rule_),
        krylov_(cycle_),
        defect_(cycle_.finest(), decomposition, grid.ghost_width, rule_) {}

  const Shape& shape() const { return rule_.shape; }

  Report solve(const Fields& fields, const Tolerance& tolerance, int most_cycles, const std::string& name) {
    name_ = name;
    unit_ = 1;
    krylov_.forget();
    defect_.fill_boundary(fields);
    Report report;
    report.first_residual = report.last_residual = measure(fields, true);
    cycle_.coarsen_operator();

    while (true) {
      const double goal = std::max(tolerance.reduction * report.first_residual, round_off_);
      if (report.last_residual <= goal) return report;
      if (report.cycles >= most_cycles || report.last_residual > 1e3 * report.first_residual)
        fail(fmt::format("does not converge: its residual went from {:.3g} to {:.3g} in {} cycles",
                         report.first_residual, report.last_residual, report.cycles));
      const bool is_accurate = iterate(report, goal, tolerance.error, most_cycles);
      defect_.correct(fields, krylov_.correction, unit_);
      if (is_accurate) return report;
      report.last_residual = measure(fields, false);
    }
  }

 private:
  // The rounded operator is right to about this fraction, and so is a correction that comes from it.
  static constexpr double operator_error = 2e-3;

  // Cycles until the residual must be computed afresh. Returns whether u will be within `error`.
  bool iterate(Report& report, double goal, double error, int most_cycles) {
    const double enough = std::max(goal, 2.5 * operator_error * report.last_residual);
    const int last_cycle = std::min(most_cycles, report.cycles + 10);
    for (double moved = 0; report.cycles < last_cycle && report.last_residual > enough;) {
      const Krylov::Step step = krylov_.step();
      const double size = unit_ * step.size, rate = unit_ * step.residual / report.last_residual;
      ++report.cycles;
      report.last_residual = unit_ * step.residual;
      report.change += size;
      moved += size;
      // The steps to come form a geometric series. The factor allows for the worst point's being slower than the mean.
      const double to_come = 3 * size * rate / (1 - rate);
      if (rate < 0.9 && to_come + operator_error * moved < error) return true;
    }
    return false;
  }

  // Computes the residual, in a unit that suits single precision, and returns its root mean square.
  double measure(const Fields& fields, bool sets_operator) {
    const Defect::Peaks peaks = defect_.measure(fields, unit_, sets_operator);
    if (!std::isfinite(peaks.residual))
      fail(sets_operator ? "cannot start: the equation is not elliptic, or a term of it is not finite" : "diverges");
    round_off_ = 2 * std::numeric_limits<double>::epsilon() * peaks.solution;
    if (peaks.residual < std::numeric_limits<double>::min()) return 0;
    const bool fits = std::abs(std::ilogb(peaks.residual / unit_)) < 28;
    const double fitting_unit = std::ldexp(1.0, std::ilogb(peaks.residual));
    if (!fits) defect_.measure(fields, unit_ = fitting_unit, false);
    return unit_ * krylov_.restart(peaks.residual / unit_);
  }

  // Names the first of the points with the largest residual.
  [[noreturn]] void fail(const std::string& cause) {
    const Level& level = cycle_.finest();
    const auto rank_of = [&](const Index3& cell) {
      const float residual = level.source.data()[level.layout.offset(cell)];
      return std::isfinite(residual) ? std::bit_cast<std::int32_t>(std::abs(residual)) : INT32_MAX;
    };
    std::array<std::int64_t, 1> worst{}, first{INT64_MAX};
    for_each_cell(level.own, [&](const Index3& cell) { worst[0] = std::max<std::int64_t>(worst[0], rank_of(cell)); });
    level.team.combine(worst, MPI_MAX);
    const std::int64_t nx = level.mesh.lines[0].cells, ny = level.mesh.lines[1].cells;
    for_each_cell(level.own, [&](const Index3& cell) {
      if (rank_of(cell) == worst[0]) first[0] = std::min(first[0], cell[0] + nx * (cell[1] + ny * cell[2]));
    });
    level.team.combine(first, MPI_MIN);
    const auto index = [&](std::int64_t cell) { return static_cast<int>(cell) + ghost_width_; };
    throw blackthorn::BlowUp(fmt::format("the elliptic solve for {} {}", name_, cause),
                             Index3{index(first[0] % nx), index(first[0] / nx % ny), index(first[0] / (nx * ny))});
  }

  FaceRule rule_;
  int ghost_width_;
  Cycle cycle_;
  Krylov krylov_;
  Defect defect_;
  std::string name_;
  double unit_ = 1;  // of the single-precision residual and correction
  double round_off_ = 0;
};

}  // namespace Multigrid
