#include "driver/array_transfers.hpp"

#include <fmt/format.h>

#include <blackthorn/level_transfers.hpp>

#include "refinement/plans.hpp"

namespace blackthorn {

namespace {

class ArrayTransfers final : public LevelTransfers {
 public:
  ArrayTransfers(Domain& domain, const Hierarchy& hierarchy)
      : domain_(domain), hierarchy_(hierarchy), space_{{domain.ranks, domain.traffic}}, plans_(hierarchy) {}

  std::size_t length(int level) const override { return hierarchy_[level].field_length(domain_.ranks.rank()); }

  void copy_ghosts(int level, double* values, const Index3& parity) override {
    plans_.ghost_copies(checked(level, 0)).run(std::array{cargo(values, values, parity)}, space_.mail);
  }

  void interpolate_ghosts(int fine_level, const double* coarse, std::span<double* const> fine, const Index3& parity,
                          Degree degree) override {
    std::vector<Cargo> list;
    for (double* target : fine) list.push_back(cargo(coarse, target, parity));
    plans_.ghost_prolongation(checked(fine_level, 1), kind_for(degree)).run(list, space_);
  }

  void to_finer(int fine_level, const double* coarse, double* fine, const Index3& parity, Degree degree) override {
    plans_.whole_prolongation(checked(fine_level, 1), kind_for(degree))
        .run(std::array{cargo(coarse, fine, parity)}, space_);
  }

  void to_coarser(int fine_level, const double* fine, double* coarse, const Index3& parity, Degree degree) override {
    plans_.restriction(checked(fine_level, 1), kind_for(degree))
        .run(std::array{cargo(fine, coarse, parity)}, restricted_, space_);
  }

 private:
  int checked(int level, int lowest) const {
    if (level < lowest || level >= hierarchy_.count())
      throw std::invalid_argument(
          fmt::format("this transfer needs a level from {} to {}, and not {}", lowest, hierarchy_.count() - 1, level));
    return level;
  }
  static Kind kind_for(Degree degree) {
    return {.transfer = degree == Degree::linear ? ccl::TransferOperator::linear : ccl::TransferOperator::polynomial};
  }
  Cargo cargo(const double* from, double* to, const Index3& parity) const {
    if (domain_.grid.is_rotated(1) && (parity[0] != parity[2] || parity[1] != parity[2]))
      throw InputError(
          "a quarter turn cannot move one component of a tensor between ranks or levels without the others");
    return {from, to, parity, from, parity[2]};
  }

  const Domain& domain_;
  const Hierarchy& hierarchy_;
  Workspace space_;
  std::vector<double> restricted_;
  Plans plans_;
};

}  // namespace

void provide_level_transfers(World& world, const Hierarchy& hierarchy) {
  const std::shared_ptr<LevelTransfers> service = std::make_shared<ArrayTransfers>(world, hierarchy);
  world.services.emplace(typeid(LevelTransfers).name(), service);
}

}  // namespace blackthorn
