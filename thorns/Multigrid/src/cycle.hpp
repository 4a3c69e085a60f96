// The V-cycle: an approximate solution of A solution = source on the finest level.
#pragma once

#include <deque>
#include <numbers>
#include <optional>

#include "direct.hpp"
#include "transfer.hpp"

namespace Multigrid {

// The Jacobi weights that make a level's sweeps, before and after the coarse correction together, the Chebyshev
// polynomial that is smallest on the eigenvalues from `lowest` up.
struct Damping {
  std::vector<float> before, after;

  Damping(int sweeps, double lowest) {
    constexpr double highest = 2.05;  // 2, and a margin for mixed derivatives
    for (int n = 0; n < sweeps; ++n) {
      const double root = (highest + lowest + (highest - lowest) * std::cos(std::numbers::pi * (n + 0.5) / sweeps)) / 2;
      (n % 2 == 0 ? before : after).push_back(static_cast<float>(1 / root));
    }
  }
};

class Cycle {
 public:
  // Anisotropy leaves rough errors with small eigenvalues, so a general operator needs a wider range than a flat one.
  // Sweeps are cheap on the coarse levels, and more of them there save as many on the finest.
  Cycle(const Team& team, const Mesh& finest, const FaceRule& rule)
      : finest_damping_(rule.shape.is_flat ? Damping(5, 0.2) : Damping(6, 0.1)),
        coarse_damping_(rule.shape.is_flat ? Damping(5, 0.2) : Damping(8, 0.06)) {
    std::vector<Mesh> meshes{finest};
    std::vector<TransferTaps> taps;
    do {
      meshes.push_back(meshes.back().coarsened());
      taps.emplace_back(meshes[meshes.size() - 2], meshes.back());
    } while (meshes.back().cells() > Mesh::most_for_direct_solve);

    for (std::size_t n = 0; n < meshes.size(); ++n) {
      const Box needed = hull(n < taps.size() ? taps[n].down.my_reach : Box{}, n > 0 ? taps[n - 1].up.my_reach : Box{});
      levels_.emplace_back(team, meshes[n], needed, rule);
      if (n > 0) transfers_.emplace_back(levels_[n - 1], levels_[n], taps[n - 1], rule);
    }
    direct_.emplace(levels_.back());
  }
  Cycle(const Cycle&) = delete;
  Cycle& operator=(const Cycle&) = delete;

  Level& finest() { return levels_.front(); }

  // Call it when the finest level's coefficients have changed.
  void coarsen_operator() {
    for (Transfer& transfer : transfers_) transfer.coarsen_operator();
    direct_->factorise();
  }

  void run() {
    for (std::size_t n = 0; n < transfers_.size(); ++n) {
      levels_[n].smooth_from_zero(damping(n).before);
      levels_[n].put_residual_in_scratch();
      transfers_[n].restrict_residual();
    }
    direct_->solve();
    for (std::size_t n = transfers_.size(); n-- > 0;) {
      transfers_[n].add_correction();
      levels_[n].smooth(damping(n).after);
    }
  }

 private:
  const Damping& damping(std::size_t level) const { return level == 0 ? finest_damping_ : coarse_damping_; }

  Damping finest_damping_, coarse_damping_;
  std::deque<Level> levels_;
  std::deque<Transfer> transfers_;
  std::optional<DirectSolver> direct_;
};

}  // namespace Multigrid
