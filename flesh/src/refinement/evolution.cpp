#include "refinement/evolution.hpp"

namespace blackthorn {

std::unique_ptr<Level> Evolution::lay_out_level(int level) {
  sizes_.length = hierarchy_[level].field_length(domain_.ranks.rank());
  return executor_.set_level(level, hierarchy_[level].own_components(), sizes_);
}

void Evolution::allocate(const Fields::Sizes& sizes) {
  sizes_ = sizes;
  exchange_.choose_recorded_variables();
  for (int level = 0; level < hierarchy_.count(); ++level) lay_out_level(level);
}

void Evolution::regrid(Hierarchy::Shapes shapes) {
  executor_.finish();
  Hierarchy::Shapes old = hierarchy_.shapes();
  old.resize(shapes.size());
  hierarchy_.adopt(std::move(shapes));
  executor_.drop_levels_from(hierarchy_.count());
  for (int level = 1; level < hierarchy_.count(); ++level) {
    const bool has_changed = old[level] != hierarchy_.shapes()[level];
    if (has_changed)
      executor_.timers().measure(executor_.timers()["regridding"],
                                 [&] { exchange_.carry_over(level, old[level].get(), lay_out_level(level).get()); });
    executor_.scheduler().surroundings_have_changed(level);
    if (has_changed) executor_.scheduler().run_bin("POSTPROLONG", {level, level + 1}, Scheduler::Entries::all);
    executor_.finish();
  }
  executor_.scheduler().time_has_changed(0);
  executor_.scheduler().run_bin("POSTREGRID");
}

void Evolution::iterate() {
  Scheduler& scheduler = executor_.scheduler();
  executor_.start_step(scheduler.all_levels());
  ++domain_.clock.iteration;
  scheduler.run_bin("PRESTEP");
  advance(sharing_step(0), 0);
  domain_.clock.set_end_of_iteration();
  scheduler.run_bin("POSTSTEP");
}

LevelRange Evolution::sharing_step(int first) const {
  const Geometry& geometry = hierarchy_.geometry();
  int end = first + 1;
  while (end < hierarchy_.count() && geometry.steps(end) == geometry.steps(first)) ++end;
  return {first, end};
}

// `step` counts within the iteration. Its first PRESTEP and last POSTSTEP are for all levels together.
void Evolution::advance(LevelRange levels, int step) {
  Scheduler& scheduler = executor_.scheduler();
  Clock& clock = domain_.clock;
  const int steps = hierarchy_.geometry().steps(levels.first);
  const bool has_finer = levels.end < hierarchy_.count();
  if (step > 0) {
    executor_.start_step(levels);
    scheduler.run_bin("PRESTEP", levels, Scheduler::Entries::local);
  }

  for (int level = levels.first; level < levels.end; ++level) clock.levels[level].step = step;
  if (has_finer) exchange_.start_recording(levels.end - 1);
  scheduler.run_bin("EVOL", levels, Scheduler::Entries::all);
  for (int level = levels.first; level < levels.end; ++level) {
    const double stage_time = clock.time(level);
    clock.set_fraction_of_step(level, 1);
    if (clock.time(level) != stage_time) scheduler.time_has_changed(level);
    exchange_.conservation()->end_step(level);
    point_steps_ += points_in(hierarchy_[level].boxes());
  }

  if (has_finer) {
    exchange_.stop_recording();
    const int ratio = hierarchy_.geometry().steps(levels.end) / steps;
    for (int n = 0; n < ratio; ++n) {
      exchange_.set_moment(levels.end, FineStage{static_cast<double>(n) / ratio, 1.0 / ratio, 0});
      advance(sharing_step(levels.end), step * ratio + n);
    }
    exchange_.set_moment(levels.end, std::nullopt);
  }

  const LevelRange restricted{levels.first, std::min(levels.end, hierarchy_.count() - 1)};
  for (int level = restricted.end; level > restricted.first; --level) exchange_.restrict_from(level);
  if (restricted.first < restricted.end) scheduler.run_bin("POSTRESTRICT", restricted, Scheduler::Entries::all);
  if (step + 1 < steps) scheduler.run_bin("POSTSTEP", levels, Scheduler::Entries::local);
}

}  // namespace blackthorn
