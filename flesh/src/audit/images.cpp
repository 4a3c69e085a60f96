#include "audit/images.hpp"

#include <fmt/format.h>

#include <blackthorn/patch.hpp>
#include <cmath>
#include <set>

#include "audit/scratch.hpp"
#include "grid/rows.hpp"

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
      if (!named_.insert(routine).second || !world_.request.show_warnings) continue;
      const bool is_reflected = world_.grid.is_reflected(axis);
      const std::string assumption = is_reflected
                                         ? fmt::format("symmetry about {} = 0, under which it is {}", "xyz"[axis],
                                                       world_.variables[{id}].info.parity[axis] > 0 ? "even" : "odd")
                                         : fmt::format("period along {}", "xyz"[axis]);
      const std::string cause =
          fmt::format("the initial {} from {} lacks the grid's {}: it differs from its image by {:.3g}",
                      world_.variables.name_of({id}), routine->name(), assumption, size);
      world_.errors << to_string({Severity::warning, world_.composition.where_is(""), cause}) << '\n';
    }
  }

 private:
  static constexpr double rounding = 1e-13;

  // Line by line over the first plane of the interior.
  void measure_jumps(const Box& interior, int axis, std::vector<double>& jumps) {
    const Axis& line = world_.grid.axes[axis];
    const int first = interior.begin[axis], across = axis == 2 ? 1 : 2;
    const bool is_reflected = world_.grid.is_reflected(axis);
    const double here = is_reflected && line.coordinate(first) == 0 ? line.spacing : line.coordinate(first);
    const double image = is_reflected ? -here : here + world_.grid.interior().extent(axis) * line.spacing;
    const auto line_at = [&](int index, int place) {
      return interior.with(axis, index, index + 1).with(across, place, place + 1);
    };

    Scratch scratch(line_at(first, 0), world_.grid.ghost_width, formulas_.fields().size());
    for (int place = interior.begin[across]; place < interior.end[across]; ++place) {
      const auto own = evaluate(scratch, line_at(first, place), axis, here);
      const auto images = evaluate(scratch, line_at(first, place), axis, image);
      std::vector<double> under_other_index;
      if (own.empty() || images.empty()) continue;
      const std::size_t length = own.size() / jumps.size();
      for (std::size_t n = 0; const auto& [id, routine] : formulas_.results()) {
        const int sign = is_reflected ? world_.variables[{id}].info.parity[axis] : 1;
        for (const std::size_t end = n + length; n < end; ++n) {
          const double jump = std::abs(own[n] - sign * images[n]);
          if (!(jump > rounding * (1 + 10 * std::abs(own[n])))) continue;
          // Noise, and whatever else goes by the index, has no value at an image.
          if (under_other_index.empty()) under_other_index = evaluate(scratch, line_at(first + 1, place), axis, here);
          if (!under_other_index.empty() && under_other_index[n] == own[n])
            jumps[n / length] = std::max(jumps[n / length], jump);
        }
      }
    }
  }

  // The results on a line, as if it lay at this coordinate along the axis. Empty if a routine threw.
  std::vector<double> evaluate(Scratch& scratch, const Box& line, int axis, double coordinate) {
    Grid grid = world_.grid;
    grid.axes[axis].anchor_index = line.begin[axis];
    grid.axes[axis].anchor = coordinate;
    scratch.move_to(line);
    const Patch patch{&grid, scratch.layout(), line, line};
    const auto number = [&](Variable variable) {
      return formulas_.fields().at(world_.variables.level_index(variable));
    };
    for (const Entry* routine : formulas_.routines()) {
      std::vector<module::Slot> slots(routine->arguments.size());
      for (std::size_t n = 0; n < slots.size(); ++n)
        if (const Variable variable = routine->arguments[n]; variable && world_.is_stored(variable))
          slots[n].data = scratch.field(number(variable));
      if (!call_on_patch(world_, executor_.values(), *routine, context_of_(*routine, 0), patch, slots)) return {};
    }
    std::vector<double> values;
    for (const auto& [id, routine] : formulas_.results()) scratch.append(values, number({id}), line);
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
};

}  // namespace

void compare_with_images(World& world, Executor& executor, const Executor::ContextOf& context_of) {
  ImageCheck images(world, executor, context_of);
  for (int axis = 0; axis < 3; ++axis)
    if (world.grid.is_reflected(axis) || world.grid.is_periodic(axis)) images.check(axis);
}

}  // namespace blackthorn
