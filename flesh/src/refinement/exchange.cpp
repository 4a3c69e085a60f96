#include "refinement/exchange.hpp"

namespace blackthorn {

Exchange::Exchange(Domain& domain, const Hierarchy& hierarchy, Executor& executor)
    : domain_(domain),
      hierarchy_(hierarchy),
      executor_(executor),
      base_ghosts_(domain.grid, domain.decomposition, domain.ranks, domain.traffic),
      space_{{domain.ranks, domain.traffic}},
      recorder_(domain, executor, space_),
      conservation_(std::make_shared<Conservation>(domain, hierarchy, executor)),
      plans_(hierarchy.geometry().max_levels()),
      steps_(plans_.size(), {domain.schedule, domain.variables}) {
  executor.couple(*this);
}

void Exchange::choose_recorded_variables() { steps_.assign(plans_.size(), {domain_.schedule, domain_.variables}); }

Exchange::Plans& Exchange::plans(int level) {
  const Hierarchy::Shapes shapes{hierarchy_.shapes()[level - 1], hierarchy_.shapes().at(level)};
  if (plans_[level].made_for != shapes) plans_[level] = {shapes};
  return plans_[level];
}

Geometry Exchange::geometry_for(Kind kind) const {
  return kind.is_conservative ? hierarchy_.geometry().conservative() : hierarchy_.geometry();
}

const Resampler& Exchange::ghost_prolongation(int level, Kind kind) {
  auto& made = plans(level).ghost_prolongations;
  if (!made.contains(kind))
    made.emplace(kind, plan_ghost_prolongation(geometry_for(kind), hierarchy_[level - 1], hierarchy_[level],
                                               kind.has_boundary, domain_.ranks.rank()));
  return made.at(kind);
}

std::vector<Cargo> Exchange::cargo(std::span<const Variable> grid_functions, Level& from, Level& to) const {
  std::vector<Cargo> list;
  for (const Variable variable : grid_functions)
    list.push_back({from.fields[variable], to.fields[variable], domain_.variables[variable].info.parity});
  return list;
}

std::map<Exchange::Kind, std::vector<Variable>> Exchange::split_by_kind(std::span<const Variable> grid_functions,
                                                                        int level) const {
  std::map<Kind, std::vector<Variable>> lists;
  for (const Variable variable : grid_functions)
    lists[{executor_.scheduler().validity(variable, level).boundary, domain_.variables[variable].is_conservative}]
        .push_back(variable);
  return lists;
}

void Exchange::copy_ghosts(std::span<const Variable> grid_functions, int level) {
  const std::vector<Cargo> fields = cargo(grid_functions, executor_.level(level), executor_.level(level));
  if (level == 0) {
    std::vector<GhostExchange::Item> items;
    for (const Cargo& field : fields) items.push_back({field.to, field.parity});
    base_ghosts_.fill(items);
    return;
  }
  auto& plan = plans(level).ghost_copies;
  if (!plan) plan = plan_ghost_copies(hierarchy_.geometry(), hierarchy_[level], domain_.ranks.rank());
  Mail& mail = ghost_mail_.try_emplace(level, Mail{domain_.ranks, domain_.traffic}).first->second;
  plan->start(fields, mail);
  if (!mail.requests.empty())
    executor_.level(level).sweep.expect(
        {plan->received(), [&copies = *plan, fields, &mail] { copies.receive(fields, mail); }});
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
    ghost_prolongation(level, kind).run(cargo(list, executor_.level(level - 1), fine), space_);
}

void Exchange::start_recording(int coarse_level) {
  CoarseStep& step = steps_[coarse_level + 1];
  step.evolved.ghosts = step.derived.ghosts = &ghost_prolongation(coarse_level + 1, {true, false});
  if (!step.bounded.variables.empty()) step.bounded.ghosts = &ghost_prolongation(coarse_level + 1, {true, true});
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
    for (const auto& [kind, list] : split_by_kind(evolved, fine_level)) {
      const auto [plan, _] =
          plans(fine_level)
              .restrictions.try_emplace(kind.is_conservative, geometry_for(kind), hierarchy_[fine_level - 1],
                                        hierarchy_[fine_level], domain_.ranks.rank());
      plan->second.run(cargo(list, executor_.level(fine_level), executor_.level(fine_level - 1)), restricted_, space_);
    }
  });
  conservation_->reflux(fine_level);
  for (const Variable variable : evolved)
    executor_.scheduler().mark_written({variable, ccl::Extent::everywhere}, fine_level - 1);
  executor_.scheduler().surroundings_have_changed(fine_level);
}

void Exchange::carry_over(int level, const Shape* old_shape, Level* old_level) {
  const Geometry& geometry = hierarchy_.geometry();
  const int rank = domain_.ranks.rank();
  Scheduler& scheduler = executor_.scheduler();
  Level& fresh = executor_.level(level);
  std::vector<Variable> kept = scheduler.state();
  std::erase_if(kept, [&](Variable variable) { return !domain_.variables[variable].is_grid_function(); });

  if (old_shape != nullptr)
    Transfer(pieces_of(*old_shape), pieces_of(hierarchy_[level]), std::array{geometry.images(level)[0]}, rank)
        .run(cargo(kept, *old_level, fresh), space_.mail);
  scheduler.forget_level(level);
  for (const auto& [kind, list] : split_by_kind(kept, level - 1)) {
    plan_new_points(geometry_for(kind), hierarchy_[level - 1], old_shape, hierarchy_[level], kind.has_boundary, rank)
        .run(cargo(list, executor_.level(level - 1), fresh), space_);
    for (const Variable variable : list)
      scheduler.mark_written({variable, kind.has_boundary ? ccl::Extent::everywhere : ccl::Extent::interior}, level);
  }
}

}  // namespace blackthorn
