#include "refinement/exchange.hpp"

#include "refinement/cargo.hpp"

namespace blackthorn {

Exchange::Exchange(Domain& domain, const Hierarchy& hierarchy, Executor& executor)
    : domain_(domain),
      hierarchy_(hierarchy),
      executor_(executor),
      space_{{domain.ranks, domain.traffic}},
      recorder_(domain, executor, space_),
      conservation_(std::make_shared<Conservation>(domain, hierarchy, executor)),
      plans_(hierarchy),
      steps_(hierarchy.geometry().max_levels(), {domain.schedule, domain.variables}) {
  executor.couple(*this);
}

void Exchange::choose_recorded_variables() { steps_.assign(steps_.size(), {domain_.schedule, domain_.variables}); }

std::vector<Cargo> Exchange::cargo(std::span<const Variable> grid_functions, Level& from, Level& to) const {
  std::vector<Cargo> list;
  for (const Variable variable : grid_functions)
    list.push_back(cargo_of(
        domain_, variable, [&](Variable source) { return from.fields[source]; }, to.fields[variable]));
  return list;
}

std::map<Kind, std::vector<Variable>> Exchange::split_by_kind(std::span<const Variable> grid_functions,
                                                              int level) const {
  std::map<Kind, std::vector<Variable>> lists;
  for (const Variable variable : grid_functions)
    lists[kind_of(domain_.variables[variable], executor_.scheduler().validity(variable, level).boundary)].push_back(
        variable);
  return lists;
}

void Exchange::copy_ghosts(std::span<const Variable> grid_functions, int number) {
  std::map<Centring, std::vector<Variable>> lists;
  for (const Variable variable : grid_functions) lists[domain_.variables[variable].info.centring].push_back(variable);
  Level& level = executor_.level(number);
  Mail& mail = ghost_mail_.try_emplace(number, Mail{domain_.ranks, domain_.traffic}).first->second;
  for (const auto& [centring, list] : lists) {
    // The messages of the last centring travel while the level computes.
    level.sweep.finish();
    const Transfer& copies = plans_.ghost_copies(number, centring);
    const std::vector<Cargo> fields = cargo(list, level, level);
    copies.start(fields, mail);
    if (!mail.requests.empty())
      level.sweep.expect({&copies.received(), [&copies, fields, &mail] { copies.receive(fields, mail); }});
  }
}

void Exchange::interpolate_ghosts(std::span<const Variable> grid_functions, int level) {
  Level& fine = executor_.level(level);
  std::vector<Variable> from_present;
  std::vector<double*> from_record(domain_.variables.count());
  for (const Variable variable : grid_functions) {
    if (is_recorded(variable, level))
      from_record[variable.id] = fine.fields[variable];
    else
      from_present.push_back(variable);
  }
  if (from_present.size() < grid_functions.size()) steps_[level].fill_ghosts(from_record, space_);
  for (const auto& [kind, list] : split_by_kind(from_present, level - 1))
    plans_.ghost_prolongation(level, kind).run(cargo(list, executor_.level(level - 1), fine), space_);
}

void Exchange::start_recording(int coarse_level) {
  CoarseStep& step = steps_[coarse_level + 1];
  for (CoarseStep::Track& track : step.tracks) track.ghosts = &plans_.ghost_prolongation(coarse_level + 1, track.kind);
  recorder_.start(coarse_level, step);
}

void Exchange::before_rates(const Stage& stage, int level) {
  conservation_->start_stage(stage, level);
  if (recorder_.is_recording(level)) recorder_.before_rates(stage);
}

void Exchange::after_rates(int level) {
  if (recorder_.is_recording(level)) recorder_.after_rates();
  if (auto& moment = steps_[level].moment) ++moment->stage;
}

void Exchange::set_moment(int fine_level, std::optional<FineStage> moment) {
  steps_[fine_level].moment = moment;
  executor_.scheduler().surroundings_have_changed(fine_level);
}

void Exchange::restrict_from(int fine_level) {
  const std::vector<Variable>& evolved = domain_.schedule.evolved();
  executor_.finish();
  executor_.timers().measure(executor_.timers()["restriction"], [&] {
    for (const auto& [kind, list] : split_by_kind(evolved, fine_level))
      plans_.restriction(fine_level, kind)
          .run(cargo(list, executor_.level(fine_level), executor_.level(fine_level - 1)), restricted_, space_);
  });
  conservation_->reflux(fine_level);
  for (const Variable variable : evolved)
    executor_.scheduler().mark_written({variable, ccl::Extent::everywhere}, fine_level - 1);
  executor_.scheduler().surroundings_have_changed(fine_level);
}

void Exchange::carry_over(int level, const Shape* old_shape, Level* old_level) {
  Scheduler& scheduler = executor_.scheduler();
  Level& fresh = executor_.level(level);
  std::vector<Variable> kept = scheduler.state();
  std::erase_if(kept, [&](Variable variable) { return !domain_.variables[variable].is_grid_function(); });

  scheduler.forget_level(level);
  for (const auto& [kind, list] : split_by_kind(kept, level - 1)) {
    if (old_shape != nullptr)
      plan_kept_points(*old_shape, hierarchy_[level], kind.centring).run(cargo(list, *old_level, fresh), space_.mail);
    plan_new_points(hierarchy_[level - 1], old_shape, hierarchy_[level], kind)
        .run(cargo(list, executor_.level(level - 1), fresh), space_);
    for (const Variable variable : list)
      scheduler.mark_written({variable, kind.has_boundary ? ccl::Extent::everywhere : ccl::Extent::interior}, level);
  }
}

}  // namespace blackthorn
