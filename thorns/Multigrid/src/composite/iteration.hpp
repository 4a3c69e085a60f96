// A whole solve on a refined grid: the truncated generalised conjugate residual method, with a V-cycle in each step.
//
// The levels are coupled as the flesh couples them. A point that restriction reaches takes the finer level's value, a
// ghost is interpolated from the coarser level, and every other interior point has the equation.
#pragma once

#include <fmt/format.h>

#include "sums.hpp"

namespace Multigrid::Composite {

// It owns all of the workspace. Nothing in that carries over from one solve to the next.
class Iteration {
 public:
  Iteration(const Team& team, blackthorn::Context& context, const Shape& shape)
      : cycle_(team, context, shape), residual_(cycle_.new_stack()) {
    for (const Tier& tier : cycle_.tiers) {
      for (const Box& box : tier.boxes) equations_ += box.size();
      std::array<std::int64_t, 1> replaced{std::ranges::count(tier.replaced, 1.0)};
      team.combine(replaced, MPI_SUM);
      equations_ -= replaced[0];
    }
  }

  bool suits(const blackthorn::Levels& levels, const Shape& shape) const {
    return shape == cycle_.shape() && levels.count() == std::ssize(cycle_.tiers) &&
           std::ranges::all_of(cycle_.tiers, [&](const Tier& tier) {
             return std::ranges::equal(tier.boxes, levels.boxes(tier.level));
           });
  }

  Report solve(std::span<const Fields> fields, const Tolerance& tolerance, int most_cycles, const std::string& name) {
    used_ = 0;
    depth_ = 1;
    cycle_.set_operator(fields);
    complete(fields);
    const double round_off = 2 * std::numeric_limits<double>::epsilon() * measure(fields);
    if (!std::isfinite(peak_)) fail(name, "cannot start: the equation is not elliptic, or a term of it is not finite");

    Report report;
    report.first_residual = report.last_residual = root_mean_residual();
    const double goal = std::max(tolerance.reduction * report.first_residual, round_off);
    while (report.last_residual > goal) {
      if (report.cycles >= most_cycles)
        fail(name, fmt::format("does not converge: its residual went from {:.3g} to {:.3g} in {} cycles",
                               report.first_residual, report.last_residual, report.cycles));
      const double size = step(fields);
      if (!std::isfinite(size + peak_)) fail(name, "diverges");
      const double residual = root_mean_residual(), rate = residual / report.last_residual;
      ++report.cycles;
      report.last_residual = residual;
      report.change += size;
      // Nearly singular operators need more of the earlier directions.
      if (rate > 0.5) depth_ = std::min(depth_ + 1, greatest_depth);
      if (used_ > depth_) std::rotate(directions_.begin(), directions_.begin() + 1, directions_.begin() + used_--);
      // The steps to come form a geometric series. The factor allows for the worst point's being slower than the mean.
      if (rate < 0.9 && 3 * size * rate / (1 - rate) < tolerance.error) break;
    }
    if (report.cycles > 0) complete(fields);
    return report;
  }

 private:
  static constexpr int greatest_depth = 12;

  struct Direction {
    Stack change, image;          // z, and w = A z divided by the diagonal
    double peak = 0, square = 0;  // of the image
  };

  void complete(std::span<const Fields> fields) {
    cycle_.complete([&](int level) { return fields[level].u; },
                    [&](const Tier& tier, double* u) { tier.fill_boundary(u, fields[0].asymptote); });
  }

  // Sets the residual, in a unit in which its square cannot underflow. Returns u's largest magnitude.
  double measure(std::span<const Fields> fields) {
    const auto [residual_peak, solution_peak] = peaks_of<2>(cycle_, [&](const Tier& tier, const Points& p) {
      const Fields& own = fields[tier.level];
      const Batch source = own.f ? -own.source_factor * p.of(own.f) : Batch(0.0);
      const Batch residual = select(tier.is_free(p), p.of(tier.scale) * (source - tier.image(own.u, p)), Batch(0.0));
      p.set(residual_[tier.level], residual);
      return std::array{residual, p.of(own.u)};
    });
    unit_ = std::isnormal(residual_peak) ? std::ldexp(1.0, std::ilogb(residual_peak)) : 1;
    peak_ = residual_peak / unit_;
    for (const Tier& tier : cycle_.tiers)
      tier.for_points([&, factor = 1 / unit_](const Points& p) {
        p.set(residual_[tier.level], factor * p.of(residual_[tier.level]));
      });
    return solution_peak;
  }

  double root_mean_residual() const {
    const Operand r{&residual_, peak_};
    return unit_ * std::sqrt(inner_products(cycle_, {{r, r}})[0] / static_cast<double>(equations_));
  }

  // One V-cycle, and the step along its result that leaves the least residual. Returns the largest change of u.
  double step(std::span<const Fields> fields) {
    if (std::ssize(directions_) == used_) directions_.push_back({cycle_.new_stack(), cycle_.new_stack()});
    Direction& next = directions_[used_];
    cycle_.run(residual_, peak_, next.change);
    const auto [image_peak] = peaks_of<1>(cycle_, [&](const Tier& tier, const Points& p) {
      const Batch image =
          select(tier.is_free(p), p.of(tier.scale) * tier.image(next.change[tier.level].data(), p), Batch(0.0));
      p.set(next.image[tier.level], image);
      return std::array{image};
    });
    if (!std::isfinite(image_peak)) return image_peak;

    const Operand r{&residual_, peak_}, w{&next.image, image_peak};
    std::vector<std::array<Operand, 2>> pairs{{w, w}, {w, r}};
    for (int n = 0; n < used_; ++n) pairs.push_back({Operand{&directions_[n].image, directions_[n].peak}, w});
    const std::vector<double> products = inner_products(cycle_, pairs);

    // Make the new image orthogonal to the earlier ones, as the residual already is.
    double square = products[0];
    std::vector<double> overlaps;
    for (int n = 0; n < used_; ++n) {
      overlaps.push_back(products[2 + n] / directions_[n].square);
      square -= overlaps[n] * products[2 + n];
    }
    // If that leaves only rounding errors, start afresh from the cycle's result as it is.
    const bool is_new = square > 1e-7 * products[0];
    next.square = square;
    used_ = is_new ? used_ + 1 : 0;
    return is_new ? advance(fields, next, overlaps, products[1] / square) : advance(fields, next, {}, 1);
  }

  // Orthogonalises `next` and steps along it, in one pass.
  double advance(std::span<const Fields> fields, Direction& next, std::span<const double> overlaps, double length) {
    const auto [change_peak, image_peak, residual_peak] = peaks_of<3>(cycle_, [&](const Tier& tier, const Points& p) {
      const int level = tier.level;
      Batch change = p.of(next.change[level]), image = p.of(next.image[level]);
      for (std::size_t n = 0; n < overlaps.size(); ++n) {
        change -= overlaps[n] * p.of(directions_[n].change[level]);
        image -= overlaps[n] * p.of(directions_[n].image[level]);
      }
      const Batch residual = p.of(residual_[level]) - length * image;
      p.set(next.change[level], change);
      p.set(next.image[level], image);
      p.set(residual_[level], residual);
      p.set(fields[level].u, p.of(fields[level].u) + unit_ * length * change);
      return std::array{change, image, residual};
    });
    next.peak = image_peak;
    peak_ = residual_peak;
    return unit_ * std::abs(length) * change_peak;
  }

  // Names the first point with the largest residual, on the finest level that has one.
  [[noreturn]] void fail(const std::string& name, const std::string& cause) const {
    using Key = std::array<std::int64_t, 4>;  // −level, z, y, x
    constexpr Key none{INT64_MAX, INT64_MAX, INT64_MAX, INT64_MAX};
    Key own = none, first{};
    for (const Tier& tier : cycle_.tiers)
      for (const Component& part : tier.components)
        for_each_cell(part.interior, [&](const Index3& index) {
          const double size = std::abs(residual_[tier.level][part.layout.offset(index)]);
          if (size == peak_ || !std::isfinite(size))
            own = std::min(own, Key{-tier.level, index[2], index[1], index[0]});
        });
    for (std::size_t n = 0; n < first.size(); ++n) {
      first[n] = own[n];
      cycle_.team.combine({&first[n], 1}, MPI_MIN);
      if (own[n] != first[n]) own = none;
    }
    const auto part = [&](int n) { return static_cast<int>(first[n]); };
    throw blackthorn::BlowUp(fmt::format("the elliptic solve for {} {}", name, cause),
                             Index3{part(3), part(2), part(1)}, -part(0));
  }

  Cycle cycle_;
  Stack residual_;              // divided by the diagonal, and zero at the points that have no equation
  double unit_ = 1, peak_ = 0;  // of the residual
  std::int64_t equations_ = 0;
  std::vector<Direction> directions_;  // the first used_ are in use, oldest first
  int used_ = 0, depth_ = 0;
};

}  // namespace Multigrid::Composite
