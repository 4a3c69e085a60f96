#include "execution/staging.hpp"

#include <blackthorn/patch.hpp>

#include "grid/rows.hpp"

namespace blackthorn {

void Staging::begin(const Stage& stage, const Entry& group, std::span<const Variable> evolved, bool has_spare_outputs) {
  has_spare_outputs_ = has_spare_outputs;
  std::ranges::fill(slots_, module::Slot{});
  for_each_routine(group, [&](const Entry& routine) {
    for (const Use& use : routine.reads)
      if (use.variable.time_level == 0 && domain_.is_stored(use.variable))
        slots_[use.variable.id].data = fields_[use.variable];
  });

  const Blend blend = stage.blend.value_or(Blend{stage.output, 0, 0, 0, 0, 0});
  for (const Variable variable : evolved) {
    const auto copies = fields_.copies(variable);
    double* input = fields_[variable];
    if (std::max({stage.base, stage.output, blend.target, blend.first, blend.second, blend.third}) >=
            std::ssize(copies) ||
        copies[stage.output] == input || copies[blend.target] == input)
      throw std::logic_error("a stage uses a copy that does not exist, or overwrites its own input");
    double* output = has_spare_outputs ? fields_.allocate_spare() : copies[stage.output];
    slots_[variable.id] = {input, copies[stage.base], output, 1, variable};
  }
}

Job Staging::blending(const Blend& blend, std::span<const Variable> evolved) const {
  Job job;
  std::vector<double* const*> all_copies;
  for (const Variable variable : evolved) {
    const auto copies = fields_.copies(variable);
    all_copies.push_back(copies.data());
    for (const int copy : {blend.target, blend.first, blend.second, blend.third}) job.others.push_back(copies[copy]);
  }
  job.work = [blend, all_copies](const Patch& patch) {
    for (double* const* copies : all_copies) apply_blend(blend, copies, patch.all, patch.layout);
  };
  return job;
}

void Staging::end(const Stage& stage, std::span<const Variable> evolved) {
  for (const Variable variable : evolved) {
    if (has_spare_outputs_) fields_.replace_copy(variable, stage.output, slot(variable).output);
    fields_.make_current(variable, stage.output);
  }
}

}  // namespace blackthorn
