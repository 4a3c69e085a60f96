// The V-cycle through the levels of refinement. The residual goes down to level 0, whose correction comes from the
// uniform grid's V-cycle. On the way up each level interpolates the correction, and smooths it.
#pragma once

#include "../cycle.hpp"
#include "tier.hpp"

namespace Multigrid::Composite {

// One array for each level.
using Stack = std::vector<Values>;

class Cycle {
 public:
  Cycle(const Team& team, blackthorn::Context& context, const Shape& shape)
      : team(team),
        rule_{shape, {context.grid().axes[0].spacing, context.grid().axes[1].spacing, context.grid().axes[2].spacing}},
        transfers_(context.service<LevelTransfers>()),
        base_(team, Mesh(context.grid(), context.driver().decomposition()), rule_),
        base_equation_(base_.finest(), context.driver().decomposition(), context.grid().ghost_width, rule_) {
    const Damping damping = shape.is_flat ? Damping(6, 0.15) : Damping(8, 0.08);
    damping_.assign(damping.before.begin(), damping.before.end());
    damping_.insert(damping_.end(), damping.after.begin(), damping.after.end());
    for (int level = 0; level < context.levels().count(); ++level) tiers.emplace_back(team, context, level, shape);
    for (int level = 1; level <= finest(); ++level) mark_replaced(tiers[level - 1], tiers[level]);
  }

  const Shape& shape() const { return rule_.shape; }

  Stack new_stack() const {
    Stack stack;
    for (const Tier& tier : tiers) stack.push_back(tier.new_values());
    return stack;
  }

  // Under a finer level the coefficients are the means of that level's, since a coarse sample can miss a narrow peak.
  // Linear restriction reads nothing across a symmetry, so the components of a^ij and b^i can go as scalars.
  void set_operator(std::span<const Fields> fields) {
    for (int level = finest(); level >= 0; --level) {
      Tier& tier = tiers[level];
      tier.copy_coefficients(fields[level]);
      for (std::size_t term = 0; term < tier.coefficients.size() && level < finest(); ++term) {
        Tier& fine = tiers[level + 1];
        if (term == potential) fine.spread_into_scratch(fine.coefficients[term], even);
        const Values& from = term == potential ? fine.scratch : fine.coefficients[term];
        transfers_.to_coarser(fine.level, from.data(), tier.scratch.data(), even, Degree::linear);
        Values& own = tier.coefficients[term];
        tier.for_points([&](const Points& p) { p.set(own, select(tier.is_free(p), p.of(own), p.of(tier.scratch))); });
      }
      tier.set_scale();
    }
    Fields base{.u = tiers[0].scratch.data()};
    for (int term = 0; const Values& values : tiers[0].coefficients) base.coefficients[term++] = values.data();
    base_equation_.measure(base, 1, true);
    base_.coarsen_operator();
  }

  // Gives every point that has no equation its value: under a finer level, on the outer boundary, and in the ghosts.
  void complete(const auto& values_of, const auto& fill_boundary) {
    const Index3& parity = shape().parity;
    for (int level = finest(); level >= 0; --level) {
      fill_boundary(tiers[level], values_of(level));
      if (level > 0) transfers_.to_coarser(level, values_of(level), values_of(level - 1), parity, Degree::full);
    }
    for (int level = 0; level <= finest(); ++level) {
      transfers_.copy_ghosts(level, values_of(level), parity);
      if (level > 0)
        transfers_.interpolate_ghosts(level, values_of(level - 1), std::array{values_of(level)}, parity, Degree::full);
    }
  }

  // A complete `change` with about this residual, which is divided by A's diagonal and is at most `peak`.
  void run(const Stack& residual, double peak, Stack& change) {
    const Index3& parity = shape().parity;
    for (int level = finest(); level >= 0; --level) {
      Tier& tier = tiers[level];
      tier.for_points([&](const Points& p) {
        p.set(tier.source, select(tier.is_free(p), p.of(residual[level]) / p.of(tier.scale), p.of(tier.scratch)));
      });
      if (level == 0) break;
      tier.spread_into_scratch(tier.source, parity);
      transfers_.to_coarser(level, tier.scratch.data(), tiers[level - 1].scratch.data(), parity, Degree::linear);
    }
    run_base(peak, change[0]);
    for (int level = 1; level <= finest(); ++level) {
      Tier& tier = tiers[level];
      const double* coarse = change[level - 1].data();
      double* own = change[level].data();
      transfers_.to_finer(level, coarse, own, parity, Degree::linear);
      transfers_.interpolate_ghosts(level, coarse, std::array{own, tier.scratch.data()}, parity, Degree::full);
      tier.smooth(own, damping_);
    }
    complete([&](int level) { return change[level].data(); },
             [](const Tier& tier, double* values) { tier.fill_boundary(values); });
  }

  Team team;
  std::vector<Tier> tiers;

 private:
  static constexpr Index3 even{1, 1, 1};

  int finest() const { return static_cast<int>(tiers.size()) - 1; }

  void mark_replaced(Tier& coarse, const Tier& fine) {
    const Values ones(fine.scratch.size(), 1);
    transfers_.to_coarser(fine.level, ones.data(), coarse.replaced.data(), even, Degree::full);
    for (double& mark : coarse.replaced) mark = mark != 0 ? 1 : 0;
  }

  // In single precision, so in units of the residual's size.
  void run_base(double unit, Values& change) {
    const Tier& tier = tiers[0];
    Level& top = base_.finest();
    const int ghosts = tier.grid.ghost_width;
    const auto for_cells = [&](const auto& body) {
      team.for_planes(top.own, [&](int k) {
        for_each_cell(top.own.with(2, k, k + 1), [&](const Index3& cell) {
          body(top.layout.offset(cell),
               tier.components[0].layout.offset({cell[0] + ghosts, cell[1] + ghosts, cell[2] + ghosts}));
        });
      });
    };
    for_cells([&](std::ptrdiff_t cell, std::ptrdiff_t at) {
      const double value = tier.source[at] * tier.scale[at] / unit;
      top.source.data()[cell] = std::abs(value) < 1e-24 ? 0 : static_cast<float>(value);
    });
    base_.run();
    for_cells([&](std::ptrdiff_t cell, std::ptrdiff_t at) { change[at] = unit * top.solution.data()[cell]; });
    tier.fill_boundary(change.data());
  }

  FaceRule rule_;
  LevelTransfers& transfers_;
  Multigrid::Cycle base_;
  Defect base_equation_;
  std::vector<double> damping_;
};

}  // namespace Multigrid::Composite
