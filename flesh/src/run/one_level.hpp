// The Levels of a uniform grid.
#pragma once

#include <blackthorn/levels.hpp>

#include "run/world.hpp"

namespace blackthorn {

class OneLevel final : public Levels {
 public:
  OneLevel(const World& world, Driver& driver) : world_(world), driver_(driver) {}

  int max_count() const override { return 1; }
  const Grid& grid(int) const override { return world_.grid; }
  double time_step(int) const override { return world_.clock.time_step; }
  bool is_vertex_centred(int) const override { return false; }
  int count() const override { return 1; }
  std::span<const Box> boxes(int) const override { return {&(box_ = world_.grid.interior()), 1}; }
  std::span<const Component> components(int) const override {
    const Decomposition& part = world_.decomposition;
    components_.resize(part.ranks());
    for (int rank = 0; rank < part.ranks(); ++rank) {
      const Box box = part.interior_of(rank);
      components_[rank] = {rank, box, world_.grid.with_boundary(box), box.grown(world_.grid.ghost_width), part.layout};
    }
    return components_;
  }
  std::span<const Component> own_components(int) const override {
    return components(0).subspan(world_.decomposition.rank, 1);
  }
  bool holds(int, const Box& points) const override { return intersection(points, world_.grid.whole()) == points; }
  int finest_at(const Real3&) const override { return 0; }
  void refine(int, const Real3&, const Real3&) override {}
  void restore(std::span<const std::vector<Box>>) override {}
  FieldData read(Variable variable, int, Ghosts ghosts) override {
    return driver_.read(variable, ghosts == Ghosts::none ? Region::interior : Region::everywhere);
  }
  double* write(WritableVariable variable, int, Region region) override { return driver_.write(variable, region); }
  std::optional<Place> find_outside(Variable variable, double lowest, double highest) override {
    const auto index = driver_.find_outside(variable, lowest, highest);
    return index ? std::optional(Place{0, *index}) : std::nullopt;
  }

 private:
  const World& world_;
  Driver& driver_;
  mutable Box box_;
  mutable std::vector<Component> components_;
};

}  // namespace blackthorn
