#include "refinement/conservation.hpp"

#include "refinement/cargo.hpp"

namespace blackthorn {

Conservation::Conservation(Domain& domain, const Hierarchy& hierarchy, Executor& executor)
    : domain_(domain), hierarchy_(hierarchy), executor_(executor), mail_{domain.ranks, domain.traffic} {
  std::ranges::copy_if(domain.schedule.evolved(), std::back_inserter(conserved_), [&](Variable variable) {
    const VariableRecord& record = domain.variables[variable];
    return record.is_conservative() && record.info.centring.is_at_points();
  });
}

bool Conservation::is_needed() const {
  const Geometry& geometry = hierarchy_.geometry();
  return !conserved_.empty() && geometry.max_levels() > 1 && !geometry.is_vertex_centred(0) &&
         !geometry.is_vertex_centred(1) && !geometry.is_vertex_centred(2);
}

std::span<const Seam> Conservation::of_level(int level) const {
  return level < std::ssize(seams_) ? seams_[level] : std::span<const Seam>();
}

void Conservation::follow_regrid() {
  const Hierarchy::Shapes& shapes = hierarchy_.shapes();
  if (made_for_ == shapes) return;
  made_for_.resize(shapes.size());
  refluxes_.resize(shapes.size());
  for (int level = 1; level < hierarchy_.count(); ++level)
    if (made_for_[level - 1] != shapes[level - 1] || made_for_[level] != shapes[level])
      refluxes_[level] =
          std::make_unique<Reflux>(hierarchy_[level - 1], hierarchy_[level], conserved_, domain_.variables.count());
  made_for_ = shapes;
  seams_.assign(shapes.size(), {});
  for (int level = 0; level < hierarchy_.count(); ++level)
    for (const FluxRegister* side : registers_of(level))
      std::ranges::copy(side->seams(), std::back_inserter(seams_[level]));
}

std::vector<FluxRegister*> Conservation::registers_of(int level) {
  std::vector<FluxRegister*> sides;
  if (level > 0) sides.push_back(&refluxes_[level]->fine_side());
  if (level + 1 < hierarchy_.count()) sides.push_back(&refluxes_[level + 1]->coarse_side());
  return sides;
}

void Conservation::start_stage(const Stage& stage, int level) {
  if (!is_needed()) return;
  follow_regrid();
  for (FluxRegister* side : registers_of(level)) side->start_stage(stage);
}

void Conservation::end_step(int level) {
  if (!is_needed()) return;
  follow_regrid();
  executor_.level(level).sweep.run_jobs();
  for (FluxRegister* side : registers_of(level)) side->end_step(domain_.clock.time_step_of(level));
}

void Conservation::reflux(int fine_level) {
  if (!is_needed()) return;
  executor_.finish();
  executor_.timers().measure(executor_.timers()["refluxing"], [&] {
    Reflux& reflux = *refluxes_[fine_level];
    const auto total_of = [&](Variable variable) {
      return reflux.fine_side().total(std::ranges::find(conserved_, variable) - conserved_.begin());
    };
    std::vector<Cargo> cargo;
    for (const Variable variable : conserved_)
      cargo.push_back(cargo_of(domain_, variable, total_of, executor_.level(fine_level - 1).fields[variable]));
    reflux.correct(cargo, mail_);
  });
}

}  // namespace blackthorn
