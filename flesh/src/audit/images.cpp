#include "audit/images.hpp"

#include <fmt/format.h>

#include <blackthorn/patch.hpp>
#include <cmath>
#include <set>

#include "audit/scratch.hpp"
#include "grid/rows.hpp"
#include "refinement/image.hpp"

namespace blackthorn {

namespace {

// The routines that give the initial data as a function of position.
class Formulas {
 public:
  explicit Formulas(const Domain& domain) : domain_(domain) {
    for (const Entry* entry : domain.schedule.bin("INITIAL")) add(*entry, true);
  }

  const std::vector<const Entry*>& routines() const { return routines_; }
  // What they read or write, each with its number in a Scratch.
  const std::map<int, std::size_t>& fields() const { return fields_; }
  // The variables whose last writer is among them.
  const std::map<int, const Entry*>& results() const { return results_; }

 private:
  void add(const Entry& entry, bool is_sure_to_run) {
    if (entry.is_triggered) return;
    is_sure_to_run = is_sure_to_run && entry.if_nonzero.empty() && entry.while_nonzero.empty();
    for (const Entry* child : entry.children) add(*child, is_sure_to_run);
    const bool is_formula = is_sure_to_run && take(entry);
    for (const Use& use : entry.writes) {
      if (!domain_.is_stored(use.variable) || use.variable.time_level > 0 || use.extent == ccl::Extent::boundary)
        continue;
      if (is_formula)
        results_[use.variable.id] = &entry;
      else
        results_.erase(use.variable.id);
    }
  }

  bool take(const Entry& routine) {
    if (!routine.is_local() || routine.is_in_stage()) return false;
    if (!std::ranges::all_of(routine.reads, [&](const Use& use) { return can_supply(use); })) return false;
    routines_.push_back(&routine);
    for (const Variable variable : routine.arguments)
      if (variable && domain_.is_stored(variable))
        fields_.try_emplace(domain_.variables.level_index(variable), fields_.size());
    return true;
  }

  // Coordinates come from a triggered routine that needs no input.
  bool can_supply(const Use& use) {
    if (!domain_.is_stored(use.variable)) return true;
    if (results_.contains(use.variable.id))
      return use.variable.time_level == 0 && use.extent != ccl::Extent::everywhere;
    const Trigger* trigger = domain_.schedule.trigger_of(use.variable);
    if (trigger == nullptr || trigger->routines.size() > 1 || domain_.variables[use.variable].is_accumulated)
      return false;
    return trigger->inputs.empty() && use.extent != ccl::Extent::everywhere &&
           (std::ranges::count(routines_, trigger->routines[0]) > 0 || take(*trigger->routines[0]));
  }

  const Domain& domain_;
  std::vector<const Entry*> routines_;
  std::map<int, std::size_t> fields_;
  std::map<int, const Entry*> results_;
};

class ImageCheck {
 public:
  ImageCheck(World& world, Executor& executor, const Executor::ContextOf& context_of)
      : world_(world), executor_(executor), context_of_(context_of), formulas_(world) {}

  void check(int axis) {
    if (formulas_.results().empty()) return;
    std::vector<double> jumps(formulas_.results().size());
    for (const Component& part : executor_.level(0).components)
      if (part.interior.begin[axis] == world_.grid.interior().begin[axis]) measure_jumps(part.interior, axis, jumps);
    world_.ranks.maximum(jumps);

    for (auto jump = jumps.begin(); const auto& [id, routine] : formulas_.results()) {
      const double size = *jump++;
      // The tail of a pulse may well cross a periodic face.
      if (size <= rounding || !is_read({id}) || size <= 1e-4 * variation_in_group({id})) continue;
      if (!named_.insert(routine).second) continue;
      const std::string cause =
          fmt::format("the initial {} from {} lacks the grid's {}: it differs from its image by {:.3g}",
                      world_.variables.name_of({id}), routine->name(), assumption(axis, {id}), size);
      world_.warn(to_string({Severity::warning, world_.composition.where_is(""), cause}));
    }
  }

 private:
  static constexpr double rounding = 1e-13;

  // The results in a box, by their variable's id.
  struct Values {
    Layout layout;
    std::map<int, std::vector<double>> by_id{};  // empty if a routine threw

    double at(int id, const Index3& index) const { return by_id.at(id)[layout.offset(index)]; }
  };

  std::string assumption(int axis, Variable variable) const {
    const Grid& grid = world_.grid;
    if (grid.is_periodic(axis)) return fmt::format("period along {}", "xyz"[axis]);
    if (grid.is_rotated(axis))
      return fmt::format("symmetry under a {} turn about z", grid.is_rotated(1) ? "quarter" : "half");
    return fmt::format("symmetry about {} = 0, under which it is {}", "xyz"[axis],
                       world_.variables[variable].info.parity[axis] > 0 ? "even" : "odd");
  }

  // Line by line over the first plane of ghosts: what the formulas give there, against what a sync would.
  void measure_jumps(const Box& interior, int axis, std::vector<double>& jumps) {
    const int across = axis == 2 ? 1 : 2, ghost = interior.begin[axis] - 1;
    for (int place = interior.begin[across]; place < interior.end[across]; ++place) {
      const Box line = interior.with(axis, ghost, ghost + 1).with(across, place, place + 1);
      const Values own = evaluate(line, axis, 0);
      std::optional<Values> under_other_index;
      std::vector<std::pair<Box, Values>> sources;
      for (auto jump = jumps.begin(); const auto& [id, routine] : formulas_.results()) {
        double& largest = *jump++;
        const VariableInfo& info = world_.variables[{id}].info;
        for (const Image& image : images_for(info.centring)) {
          const Box source = intersection(image.source_of(line), world_.grid.interior());
          if (source.empty() || (image.symmetry.swaps && info.swap_sign == 0)) continue;
          auto known = std::ranges::find(sources, source, &std::pair<Box, Values>::first);
          if (known == sources.end()) known = sources.emplace(known, source, evaluate(source, axis, 0));
          const auto [partner, sign] = image.symmetry.source_of({id}, info);
          if (own.by_id.empty() || !known->second.by_id.contains(partner.id)) continue;
          const Box targets = image.of(source);
          for (Index3 index = targets.begin; targets.contains(index); ++index[3 - axis - across]) {
            const Index3 from = image.source_of({index, {index[0] + 1, index[1] + 1, index[2] + 1}}).begin;
            const double value = own.at(id, index),
                         difference = std::abs(value - sign * known->second.at(partner.id, from));
            if (!(difference > rounding * (1 + 10 * std::abs(value)))) continue;
            // Noise, and whatever else goes by the index, has no value at an image.
            if (!under_other_index) under_other_index = evaluate(line, axis, 1);
            if (!under_other_index->by_id.empty() && under_other_index->at(id, index) == value)
              largest = std::max(largest, difference);
          }
        }
      }
    }
  }

  const std::vector<Image>& images_for(const Centring& centring) {
    if (!images_.contains(centring)) images_[centring] = images_of(world_.grid, centring, 1);
    return images_[centring];
  }

  // The routines see the same coordinates under indices that are greater by `renumbering` along the axis.
  Values evaluate(const Box& line, int axis, int renumbering) {
    Grid grid = world_.grid;
    grid.axes[axis].anchor_index += renumbering;
    const Box box = shifted(line, axis, renumbering);
    Scratch scratch(box, grid.ghost_width, formulas_.fields().size());
    const Patch patch{&grid, scratch.layout(), box, box};
    const auto number = [&](Variable variable) {
      return formulas_.fields().at(world_.variables.level_index(variable));
    };
    Values values{dense_layout(line)};
    for (const Entry* routine : formulas_.routines()) {
      std::vector<module::Slot> slots(routine->arguments.size());
      for (std::size_t n = 0; n < slots.size(); ++n)
        if (const Variable variable = routine->arguments[n]; variable && world_.is_stored(variable))
          slots[n].data = scratch.field(number(variable));
      if (!call_on_patch(world_, executor_.values(), *routine, context_of_(*routine, 0), patch, slots)) return values;
    }
    for (const auto& [id, routine] : formulas_.results()) scratch.append(values.by_id[id], number({id}), box);
    return values;
  }

  bool is_read(Variable variable) const {
    return std::ranges::any_of(world_.schedule.entries(), [&](const Entry& entry) {
      return find_use(entry.reads, variable) != nullptr || find_use(entry.reads, {variable.id, 1}) != nullptr ||
             (entry.is_in_stage() && find_use(entry.writes, variable) != nullptr);
    });
  }

  // The largest difference between two values of one of the group's variables.
  double variation_in_group(Variable member) {
    Level& level = executor_.level(0);
    double variation = 0;
    for (const auto& [id, routine] : formulas_.results()) {
      if (world_.variables[{id}].group != world_.variables[member].group) continue;
      const double* field = level.fields[{id}];
      std::array<double, 2> extremes{-HUGE_VAL, -HUGE_VAL};
      for (const Component& part : level.components)
        for_each_row(part.interior, part.layout, [&](std::ptrdiff_t offset, const Index3&) {
          for (const double value : std::span(field + offset, part.interior.extent(0)))
            extremes = {std::max(extremes[0], value), std::max(extremes[1], -value)};
        });
      world_.ranks.maximum(extremes);
      variation = std::max(variation, extremes[0] + extremes[1]);
    }
    return variation;
  }

  World& world_;
  Executor& executor_;
  const Executor::ContextOf& context_of_;
  Formulas formulas_;
  std::set<const Entry*> named_;
  std::map<Centring, std::vector<Image>> images_;
};

}  // namespace

void compare_with_images(World& world, Executor& executor, const Executor::ContextOf& context_of) {
  ImageCheck images(world, executor, context_of);
  for (int axis = 0; axis < 3; ++axis)
    if (world.grid.axes[axis].lower != Face::outer) images.check(axis);
}

}  // namespace blackthorn
