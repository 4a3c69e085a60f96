#include "driver/array_transfers.hpp"

#include <fmt/format.h>

#include <blackthorn/level_transfers.hpp>

#include "refinement/plans.hpp"

namespace blackthorn {

namespace {

class ArrayTransfers final : public LevelTransfers {
 public:
  ArrayTransfers(Domain& domain, const Hierarchy& hierarchy)
      : hierarchy_(hierarchy), rank_(domain.ranks.rank()), space_{{domain.ranks, domain.traffic}} {}

  std::size_t length(int level) const override { return hierarchy_[level].field_length(rank_); }

  void copy_ghosts(int level, double* values, const Index3& parity) override {
    auto& plan = plans(level, 0).ghost_copies;
    if (!plan) plan = plan_ghost_copies(hierarchy_.geometry(), hierarchy_[level], rank_);
    plan->run(std::array{Cargo{values, values, parity}}, space_.mail);
  }

  void interpolate_ghosts(int fine_level, const double* coarse, std::span<double* const> fine, const Index3& parity,
                          Degree degree) override {
    auto& plan = between(fine_level, degree).ghosts;
    if (!plan)
      plan = plan_ghost_prolongation(geometry(degree), hierarchy_[fine_level - 1], hierarchy_[fine_level], true, rank_);
    std::vector<Cargo> cargo;
    for (double* target : fine) cargo.push_back({coarse, target, parity});
    plan->run(cargo, space_);
  }

  void to_finer(int fine_level, const double* coarse, double* fine, const Index3& parity, Degree degree) override {
    auto& plan = between(fine_level, degree).prolongation;
    if (!plan)
      plan =
          plan_new_points(geometry(degree), hierarchy_[fine_level - 1], nullptr, hierarchy_[fine_level], true, rank_);
    plan->run(std::array{Cargo{coarse, fine, parity}}, space_);
  }

  void to_coarser(int fine_level, const double* fine, double* coarse, const Index3& parity, Degree degree) override {
    auto& plan = between(fine_level, degree).restriction;
    if (!plan) plan.emplace(geometry(degree), hierarchy_[fine_level - 1], hierarchy_[fine_level], rank_);
    plan->run(std::array{Cargo{fine, coarse, parity}}, restricted_, space_);
  }

 private:
  // Each is made when it is first needed, and dropped at a regrid.
  struct Between {
    std::optional<Resampler> ghosts, prolongation;
    std::optional<Restriction> restriction;
  };
  struct Plans {
    std::optional<Transfer> ghost_copies;
    std::array<Between, 2> by_degree;
  };

  Plans& plans(int level, int lowest) {
    if (level < lowest || level >= hierarchy_.count())
      throw std::invalid_argument(
          fmt::format("this transfer needs a level from {} to {}, and not {}", lowest, hierarchy_.count() - 1, level));
    if (made_for_ != hierarchy_.shapes()) {
      made_for_ = hierarchy_.shapes();
      plans_ = std::vector<Plans>(made_for_.size());
    }
    return plans_[level];
  }
  Between& between(int fine_level, Degree degree) {
    return plans(fine_level, 1).by_degree[static_cast<std::size_t>(degree)];
  }
  Geometry geometry(Degree degree) const {
    return degree == Degree::linear ? hierarchy_.geometry().with_degree(1) : hierarchy_.geometry();
  }

  const Hierarchy& hierarchy_;
  int rank_;
  Workspace space_;
  std::vector<double> restricted_;
  Hierarchy::Shapes made_for_;
  std::vector<Plans> plans_;
};

}  // namespace

void provide_level_transfers(World& world, const Hierarchy& hierarchy) {
  const std::shared_ptr<LevelTransfers> service = std::make_shared<ArrayTransfers>(world, hierarchy);
  world.services.emplace(typeid(LevelTransfers).name(), service);
}

}  // namespace blackthorn
