#include "run/executor.hpp"

#include <fmt/format.h>

#include <blackthorn/patch.hpp>

#include "grid/rows.hpp"
#include "run/settings.hpp"

namespace blackthorn {

Executor::Executor(World& world, Driver& driver, Failures& failures)
    : world_(world),
      failures_(failures),
      storage_(world.variables),
      scheduler_(world.schedule, world.variables, has_outer_boundary(world.grid), *this),
      sweep_(world, timers_, failures),
      ghosts_(world.grid, world.decomposition, world.ranks),
      stage_slots_(world.variables.count()),
      pending_counts_(world.variables.count()) {
  if (world.request.poison) poison_.emplace(world, storage_, scheduler_);
  for (const Entry& entry : world.schedule.entries()) {
    contexts_.emplace_back(world, driver, entry);
    routine_timers_.push_back(entry.is_group() ? nullptr : &timers_[entry.name()]);
  }
}

void Executor::call(const Entry& routine) {
  const bool is_staged = routine.code->kind == module::RoutineKind::staged;
  Timers::Timer& timer = *routine_timers_[routine.index];
  // A routine that is already waiting must run before its context moves on.
  if (!routine.is_local() || sweep_.holds(timer)) finish();
  if (poison_ && !is_staged) poison_->before(routine);
  contexts_[routine.index].read_clock();
  ++calls_;

  std::vector<module::Slot> slots = bind(routine);
  if (routine.is_local())
    queue(routine, std::move(slots));
  else
    timers_.measure(timer, [&] { invoke(routine, nullptr, slots, 0); });

  check_poison([&] {
    if (!is_staged) poison_->after(routine);
    for (const Use& use : routine.writes)
      if (is_staged && world_.variables[use.variable].is_grid_function())
        poison_->check_written(routine.name(), use.variable, stage_slot(use.variable).output, use.extent);
  });
}

void Executor::check_poison(const std::function<void()>& check) {
  if (!poison_) return;
  finish();
  try {
    check();
  } catch (...) {
    failures_.hold(current_failure(&world_.grid, world_.clock.time, calls_));
  }
}

std::vector<module::Slot> Executor::bind(const Entry& routine) {
  std::vector<module::Slot> slots(routine.arguments.size());
  for (std::size_t n = 0; n < slots.size(); ++n) {
    const Variable variable = routine.arguments[n];
    if (!variable) continue;
    const VariableRecord& record = world_.variables[variable];
    const bool is_written = find_use(routine.writes, variable) != nullptr;
    module::Slot& slot = slots[n];
    if (!record.is_grid_function() && routine.is_local() && is_written) {
      slot.data = &pending_counts_[variable.id];
      has_pending_counts_ = true;
    } else if (!record.is_grid_function()) {
      settle(variable);
      slot.data = storage_.values(variable);
    } else if (routine.code->kind == module::RoutineKind::staged && is_written) {
      slot = stage_slot(variable);
    } else if (routine.is_local()) {
      slot.data = storage_.field(variable);
    }
    slot.size = record.size();
    slot.handle = variable;
  }
  return slots;
}

void Executor::queue(const Entry& routine, std::vector<module::Slot> slots) {
  const bool is_staged = routine.code->kind == module::RoutineKind::staged;
  Job job{{}, routine_timers_[routine.index], world_.clock.time, calls_, routine.patch_depth};
  const auto is_stored = [&](Variable variable) {
    return world_.variables[variable].is_grid_function() && !world_.schedule.is_absent(variable);
  };
  for (const auto& [variable, extent] : routine.reads)
    if (is_stored(variable))
      (extent == ccl::Extent::everywhere ? job.reads_neighbours : job.others).push_back(storage_.field(variable));
  for (const auto& [variable, extent] : routine.writes) {
    if (!is_stored(variable)) continue;
    (is_staged ? job.reads_neighbours : job.writes).push_back(storage_.field(variable));
    if (is_staged) job.others.insert(job.others.end(), {stage_slot(variable).base, stage_slot(variable).output});
  }

  const double step = is_staged ? stage_.value().step * world_.clock.time_step : 0;
  job.work = [this, &routine, slots = std::move(slots), step](const Patch& patch) {
    invoke(routine, &patch, slots, step);
  };
  sweep_.add(std::move(job));
}

void Executor::invoke(const Entry& routine, const Patch* patch, const std::vector<module::Slot>& slots, double step) {
  const ActiveThorn& thorn = *routine.thorn;
  routine.code->invoke(
      {&contexts_[routine.index], patch, thorn.parameters.get(), slots.data(), thorn.functions.data(), step});
}

void Executor::for_each_patch(const std::function<void(const Patch&)>& work) {
  finish();
  sweep_.add({work, nullptr, world_.clock.time, calls_});
  finish();
}

void Executor::settle(Variable variable) {
  if (!has_pending_counts_ || !world_.schedule.is_counter(variable)) return;
  finish();
  world_.ranks.sum(pending_counts_);
  for (int id = 0; id < world_.variables.count(); ++id)
    if (world_.schedule.is_counter({id}))
      *static_cast<Int*>(storage_.values({id})) += std::exchange(pending_counts_[id], 0);
  has_pending_counts_ = false;
}

void Executor::sync(std::span<const Variable> grid_functions) {
  finish();
  std::vector<GhostExchange::Item> items;
  for (const Variable variable : grid_functions)
    items.push_back({storage_.field(variable), world_.variables[variable].info.parity});
  timers_.measure(timers_["ghost zones"], [&] { ghosts_.fill(items); });
}

void Executor::zero(Variable variable) {
  if (!world_.variables[variable].is_grid_function()) {
    finish();
    storage_.set_values(variable, std::vector<double>(world_.variables[variable].size()));
    return;
  }
  double* field = storage_.field(variable);
  sweep_.add({[field](const Patch& patch) { fill(field, patch.all, patch.layout, 0); },
              &timers_["zeroing accumulated groups"],
              world_.clock.time,
              calls_,
              1,
              {},
              {field}});
}

void Executor::enter(const Entry& group) {
  if (group.is_staged) staged_group_ = &group;
}

void Executor::begin_stage(std::span<const Variable> evolved) {
  if (!stage_)
    throw std::logic_error(fmt::format("no routine has called Driver::set_stage before {}", staged_group_->name()));
  finish();
  std::ranges::fill(stage_slots_, module::Slot{});
  for_each_routine(*staged_group_, [&](const Entry& routine) {
    for (const Use& use : routine.reads)
      if (use.variable.time_level == 0 && world_.variables[use.variable].is_grid_function() &&
          !world_.schedule.is_absent(use.variable))
        stage_slots_[use.variable.id].data = storage_.field(use.variable);
  });

  std::vector<double* const*> all_copies;
  for (const Variable variable : evolved) {
    const auto copies = storage_.copies(variable);
    const Blend blend = stage_->blend.value_or(Blend{stage_->output, 0, 0, 0, 0, 0});
    double* input = storage_.field(variable);
    if (std::max({stage_->base, stage_->output, blend.target, blend.first, blend.second, blend.third}) >=
            std::ssize(copies) ||
        copies[stage_->output] == input || copies[blend.target] == input)
      throw std::logic_error("a stage uses a copy that does not exist, or overwrites its own input");
    // The output may be the base, which must not be poisoned.
    double* output = poison_ ? storage_.allocate_spare() : copies[stage_->output];
    if (poison_) poison_->mark_unwritten(output);
    stage_slots_[variable.id] = {input, copies[stage_->base], output, 1, variable};
    all_copies.push_back(copies.data());
  }
  if (stage_->blend) queue_blend(*stage_->blend, all_copies);
}

void Executor::queue_blend(const Blend& blend, const std::vector<double* const*>& all_copies) {
  Job job{[blend, all_copies](const Patch& patch) {
            for (double* const* copies : all_copies) apply_blend(blend, copies, patch.all, patch.layout);
          },
          &timers_["blending stages"], world_.clock.time, calls_};
  for (double* const* copies : all_copies)
    for (const int copy : {blend.target, blend.first, blend.second, blend.third}) job.others.push_back(copies[copy]);
  sweep_.add(std::move(job));
}

void Executor::end_stage(std::span<const Variable> evolved) {
  const Stage stage = stage_.value();
  check_poison([&] {
    for (const Variable variable : evolved)
      poison_->check_written(staged_group_->name(), variable, stage_slot(variable).output, ccl::Extent::boundary);
  });
  for (const Variable variable : evolved) {
    if (poison_) storage_.replace_copy(variable, stage.output, stage_slot(variable).output);
    storage_.make_current(variable, stage.output);
  }
  world_.clock.set_time(world_.clock.iteration - 1 + stage.output_time);
  stage_.reset();
}

bool Executor::is_nonzero(Variable flag, int /*passes*/) {
  settle(flag);
  return *static_cast<const Int*>(storage_.values(flag)) != 0;
}

void Executor::read_invalid(const Entry* reader, const std::string& what) {
  throw std::runtime_error(fmt::format("{} reads {}, which has no valid value at iteration {}",
                                       reader != nullptr ? reader->name() : "a thorn", what, world_.clock.iteration));
}

void Executor::prepare_stages() {
  std::vector<double*> spares;
  for (const Variable variable : world_.schedule.evolved())
    std::ranges::copy_if(storage_.copies(variable), std::back_inserter(spares),
                         [&](const double* copy) { return copy != storage_.field(variable); });
  // Pages are only handed over when they are first written.
  for_each_patch([&](const Patch& patch) {
    for (double* spare : spares) fill(spare, patch.all, patch.layout, 0);
  });
}

void Executor::start_step() {
  finish();
  storage_.start_step(world_.schedule.evolved());
  scheduler_.start_step();
}

void Executor::release_outdated() {
  finish();
  for (const Variable variable : scheduler_.drop_outdated()) storage_.release(variable);
}

}  // namespace blackthorn
