#include "execution/binding.hpp"

namespace blackthorn {

std::vector<module::Slot> bind_variables(const Domain& domain, const Entry& routine, Values& values, Level& level) {
  std::vector<module::Slot> slots(routine.arguments.size());
  for (std::size_t n = 0; n < slots.size(); ++n) {
    const Variable variable = routine.arguments[n];
    if (!variable) continue;
    const VariableRecord& record = domain.variables[variable];
    const bool is_written = find_use(routine.writes, variable) != nullptr;
    module::Slot& slot = slots[n];
    if (!record.is_grid_function())
      slot.data = routine.is_local() && is_written ? values.pending_count(variable) : values.data(variable);
    else if (routine.is_in_stage() && is_written)
      slot = level.staging.slot(variable);
    else if (routine.is_local())
      slot.data = level.fields[variable];
    slot.size = record.size();
    slot.handle = variable;
  }
  return slots;
}

Job fields_touched(const Domain& domain, const Entry& routine, Level& level) {
  Job job;
  job.patch_depth = routine.patch_depth;
  for (const auto& [variable, extent] : routine.reads)
    if (domain.is_stored(variable))
      (extent == ccl::Extent::everywhere ? job.reads_neighbours : job.others).push_back(level.fields[variable]);
  for (const auto& [variable, extent] : routine.writes) {
    if (!domain.is_stored(variable)) continue;
    (routine.is_in_stage() ? job.reads_neighbours : job.writes).push_back(level.fields[variable]);
    if (routine.is_in_stage())
      job.others.insert(job.others.end(), {level.staging.slot(variable).base, level.staging.slot(variable).output});
  }
  return job;
}

}  // namespace blackthorn
