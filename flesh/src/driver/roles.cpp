#include "driver/roles.hpp"

#include <blackthorn/field.hpp>

namespace blackthorn {

void SetupRole::set_grid(const Grid& grid) {
  bool fits = world_.is_checking && grid.whole() == world_.grid.whole() && grid.ghost_width == world_.grid.ghost_width;
  for (int axis = 0; axis < 3; ++axis)
    fits = fits && grid.is_periodic(axis) == world_.grid.is_periodic(axis) &&
           grid.axes[axis].upper == world_.grid.axes[axis].upper;
  if (!fits) throw std::logic_error("Driver::set_grid came too late, or changed what the driver's parameters fix");
  world_.grid = grid;
  on_new_grid_();
}

void SetupRole::set_time_step(double time_step) {
  if (!world_.is_checking) throw std::logic_error("the time step is fixed after WRAGH");
  world_.clock.time_step = time_step;
}

EvolvedField StageRole::evolved_field(Variable variable) const {
  const module::Slot& slot = executor_.stage_slot(variable);
  if (slot.output == nullptr)
    throw std::invalid_argument(world_.variables.name_of(variable) + " is not evolved in this stage");
  return {static_cast<const double*>(slot.data), slot.base, slot.output};
}

const double* StageRole::stage_input(Variable variable) const {
  return static_cast<const double*>(executor_.stage_slot(variable).data);
}

int ParallelRole::communicator() const {
  if (!world_.ranks.has_mpi()) throw std::logic_error("there is no communicator in a check");
  return MPI_Comm_c2f(world_.ranks.communicator());
}

}  // namespace blackthorn
