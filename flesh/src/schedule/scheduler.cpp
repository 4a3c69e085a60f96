#include "schedule/scheduler.hpp"

#include <utility>

namespace blackthorn {

using ccl::Extent;

Scheduler::Scheduler(const Schedule& schedule, const VariableTable& variables, bool has_outer_boundary,
                     Machine& machine)
    : schedule_(schedule),
      variables_(variables),
      has_outer_boundary_(has_outer_boundary),
      machine_(machine),
      validity_(variables.level_count()),
      is_armed_(schedule.triggers().size()),
      triggered_at_(schedule.triggers().size()) {
  for (int id = 0; id < variables.count(); ++id)
    if (schedule.is_counter({id})) mark_written({{id}, Extent::everywhere});
}

void Scheduler::run_bin(const std::string& name) {
  for (const Entry* entry : schedule_.bin(name)) run(*entry);
}

void Scheduler::run(const Entry& entry) {
  if (entry.is_triggered || !all_nonzero(entry.if_nonzero, entry, 0)) return;
  if (entry.while_nonzero.empty()) run_once(entry);
  for (int passes = 0; !entry.while_nonzero.empty() && all_nonzero(entry.while_nonzero, entry, passes); ++passes)
    run_once(entry);
}

bool Scheduler::all_nonzero(const std::vector<Variable>& flags, const Entry& entry, int passes) {
  return std::ranges::all_of(flags, [&](Variable flag) {
    require(std::array{Use{flag, Extent::interior}}, &entry);
    return machine_.is_nonzero(flag, passes);
  });
}

void Scheduler::run_once(const Entry& entry) {
  if (!entry.is_group()) {
    run_routine(entry);
    return;
  }
  machine_.enter(entry);
  if (entry.is_staged)
    run_stage(entry);
  else
    for (const Entry* child : entry.children) run(*child);
  machine_.leave(entry);
}

void Scheduler::run_routine(const Entry& routine) {
  require(routine.reads, &routine);
  machine_.call(routine);
  for (const Use& use : routine.writes) mark_written(use);
  for (const auto& [variable, extent] : routine.invalidates) {
    Validity& valid = at(variable);
    valid.interior = valid.interior && extent == Extent::boundary;
    valid.boundary = valid.boundary && extent == Extent::interior;
    valid.ghosts = false;
  }
}

// All the routines see the stage's input, so one sync serves them, and the outputs appear together.
void Scheduler::run_stage(const Entry& group) {
  std::vector<Variable> evolved;
  std::vector<Use> differenced, pointwise;
  for_each_routine(group, [&](const Entry& routine) {
    for (const Use& use : routine.reads) (use.extent == Extent::everywhere ? differenced : pointwise).push_back(use);
    for (const Use& use : routine.writes)
      if (variables_[use.variable].is_grid_function()) {
        evolved.push_back(use.variable);
        differenced.push_back({use.variable, Extent::everywhere});
      }
  });
  require(differenced, &group);
  machine_.begin_stage(evolved);
  // After the sync, what these trigger shares the stage's pass over memory.
  require(pointwise, &group);
  // Poison mode hides the ghosts that a triggered routine may not read.
  require(differenced, &group);
  for_each_routine(group, [&](const Entry& routine) { machine_.call(routine); });
  machine_.end_stage(evolved);
  for (const Variable variable : evolved) mark_written({variable, Extent::everywhere});
  time_has_changed();
}

void Scheduler::require(std::span<const Use> uses, const Entry* reader) {
  const Trigger* own = reader != nullptr && reader->is_triggered && !reader->writes.empty()
                           ? schedule_.trigger_of(reader->writes[0].variable)
                           : nullptr;
  for (const Use& use : uses)
    if (own == nullptr || schedule_.trigger_of(use.variable) != own) refresh(use.variable);

  std::vector<Variable> to_sync;
  for (const auto& [variable, extent] : uses) {
    if (schedule_.is_absent(variable)) continue;
    const VariableRecord& record = variables_[variable];
    const auto name = [&] {
      return record.info.thorn + "::" + record.info.group +
             (variable.time_level > 0 ? " at an earlier time level" : "");
    };
    Validity& valid = at(variable);
    if (!valid.interior && extent != Extent::boundary) {
      machine_.read_invalid(reader, name());
    } else if (!record.is_grid_function()) {
      continue;
    } else if (!valid.boundary && extent != Extent::interior) {
      machine_.read_invalid(reader, "the outer boundary of " + name());
    } else if (!valid.ghosts && extent == Extent::everywhere) {
      valid.ghosts = true;
      to_sync.push_back(variable);
    }
  }
  if (!to_sync.empty()) machine_.sync(to_sync);
}

void Scheduler::require_ghosts(Variable grid_function) {
  if (!std::exchange(at(grid_function).ghosts, true)) machine_.sync({&grid_function, 1});
}

void Scheduler::mark_written(const Use& use) {
  Validity& valid = at(use.variable);
  const bool is_whole = !variables_[use.variable].is_grid_function();
  valid.interior = valid.interior || use.extent != Extent::boundary || is_whole;
  valid.boundary = use.extent != Extent::interior || !has_outer_boundary_ || is_whole;
  valid.ghosts = false;
  valid.has_storage = true;
  valid.written_at = ++clock_;
}

const Trigger* Scheduler::armed_trigger(Variable variable) const {
  const Trigger* trigger = schedule_.trigger_of(variable);
  if (trigger == nullptr) return nullptr;
  auto is_armed = is_armed_[trigger - schedule_.triggers().data()];
  if (!is_armed)
    is_armed = std::ranges::all_of(trigger->inputs, [&](const Use& use) { return is_available(use.variable); });
  return is_armed ? trigger : nullptr;
}

bool Scheduler::is_available(Variable variable) const {
  return validity(variable).interior || schedule_.is_absent(variable) || armed_trigger(variable) != nullptr;
}

bool Scheduler::is_outdated(const Trigger& trigger) const {
  const Int last_run = triggered_at_[&trigger - schedule_.triggers().data()];
  return last_run == 0 || time_changed_at_ > last_run ||
         std::ranges::any_of(
             trigger.outputs,
             [&](Variable output) { return !validity(output).interior || validity(output).written_at > last_run; }) ||
         std::ranges::any_of(trigger.inputs, [&](const Use& input) {
           const Trigger* source = armed_trigger(input.variable);
           return validity(input.variable).written_at > last_run || (source != nullptr && is_outdated(*source));
         });
}

void Scheduler::refresh(Variable variable) {
  const Trigger* trigger = armed_trigger(variable);
  if (trigger == nullptr || !is_outdated(*trigger)) return;
  for (const Variable output : trigger->outputs)
    if (variables_[output].is_accumulated) {
      machine_.zero(output);
      mark_written({output, Extent::everywhere});
    }
  for (const Entry* routine : trigger->routines) run_routine(*routine);
  triggered_at_[trigger - schedule_.triggers().data()] = ++clock_;
}

void Scheduler::start_step() {
  for (int id = 0; id < variables_.count(); ++id) {
    const int levels = variables_[{id}].info.time_levels;
    if (levels == 1) continue;
    for (int level = levels - 1; level > 0; --level) {
      at({id, level}) = at({id, level - 1});
      at({id, level}).written_at = ++clock_;
    }
    // An evolved variable is copied back, since its stages start from the current level.
    if (std::ranges::find(schedule_.evolved(), Variable{id}) == schedule_.evolved().end())
      at({id}) = {.has_storage = at({id, 1}).has_storage};
  }
}

std::vector<Variable> Scheduler::drop_outdated() {
  std::vector<Variable> dropped;
  for (int id = 0; id < variables_.count(); ++id)
    if (const Trigger* trigger = armed_trigger({id});
        trigger != nullptr && variables_[{id}].is_grid_function() && is_outdated(*trigger))
      dropped.push_back({id});
  for (const Variable variable : dropped) at(variable) = {};
  return dropped;
}

std::vector<Variable> Scheduler::state() const {
  std::vector<Variable> saved = variables_.every_level();
  std::erase_if(saved, [&](Variable variable) {
    return !variables_[variable].is_checkpointed || !validity(variable).interior || armed_trigger(variable) != nullptr;
  });
  return saved;
}

}  // namespace blackthorn
