// The levels and their data, as thorns see them.
#pragma once

#include "driver/world.hpp"
#include "execution/executor.hpp"
#include "grid/reduce.hpp"
#include "refinement/hierarchy.hpp"

namespace blackthorn {

class LevelAccess final : public Levels {
 public:
  LevelAccess(World& world, Hierarchy& hierarchy, Executor& executor)
      : world_(world), hierarchy_(hierarchy), executor_(executor) {}

  int max_count() const override { return hierarchy_.geometry().max_levels(); }
  const Grid& grid(int level) const override { return hierarchy_.geometry().grid(level); }
  double time_step(int level) const override { return world_.clock.time_step / hierarchy_.geometry().steps(level); }
  bool is_vertex_centred(int axis) const override { return hierarchy_.geometry().is_vertex_centred(axis); }

  int count() const override { return hierarchy_.count(); }
  std::span<const Box> boxes(int level) const override { return hierarchy_[level].boxes(); }
  std::span<const Component> components(int level) const override { return hierarchy_[level].components(); }
  std::span<const Component> own_components(int level) const override { return hierarchy_[level].own_components(); }
  bool holds(int level, const Box& points) const override { return hierarchy_[level].holds(points); }
  int finest_at(const Real3& position) const override { return hierarchy_.finest_at(position); }

  void refine(int level, const Real3& lower, const Real3& upper) override { hierarchy_.request(level, lower, upper); }
  void refine_over(int level, std::span<const Box> coarser_points) override {
    hierarchy_.request_over(level, coarser_points, world_.ranks);
  }
  void restore(std::span<const std::vector<Box>> boxes) override;

  FieldData read(Variable grid_function, int level, Ghosts ghosts) override;
  std::vector<FieldData> read_near(std::span<const Variable> grid_functions, int level,
                                   std::span<const Box> boxes) override;
  double* write(WritableVariable grid_function, int level, Region region) override;
  std::optional<Place> find_outside(Variable grid_function, double lowest, double highest) override;

  std::optional<Index3> find_outside(Variable grid_function, int level, double lowest, double highest);
  double reduce(Variable grid_function, Reduction reduction);
  double integrate(Variable grid_function);

 private:
  FieldData data_of(Variable grid_function, int level);
  std::vector<Share> shares(Variable grid_function, bool may_count_boundary);

  World& world_;
  Hierarchy& hierarchy_;
  Executor& executor_;
};

// Throws unless the handle is of this kind of variable.
void check_kind(const VariableTable& variables, Variable variable, bool is_grid_function);

}  // namespace blackthorn
