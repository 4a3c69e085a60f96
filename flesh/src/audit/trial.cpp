#include "audit/trial.hpp"

#include <bit>
#include <blackthorn/patch.hpp>
#include <cmath>

#include "audit/scratch.hpp"
#include "grid/rows.hpp"

namespace blackthorn {

namespace {

using Results = std::vector<double>;

constexpr std::uint64_t unadvanced_bits = 0x7ff8'dead'0000'0003;

// From 0.5 to 1.5, without a pattern that a stencil could cancel.
double irregular(std::uint64_t seed) {
  seed = (seed + 1) * 0x9e37'79b9'7f4a'7c15;
  return 0.5 + static_cast<double>((seed ^ seed >> 32) * 0xd6e8'feb8'6659'fd93 >> 40) * 0x1p-24;
}

// Some functions of a batch round differently when its unused lanes change.
bool differ(const Results& a, const Results& b) {
  return !std::ranges::equal(
      a, b, [](double x, double y) { return !(std::abs(x - y) > 1e-10 * (std::abs(x) + std::abs(y))); });
}

// One row that fills any batch, if the component is that long.
Box corner_of(const Box& interior, int depth, bool is_upper) {
  Box box = interior;
  for (int axis = 0; const int wanted : {8, 1, depth}) {
    const int length = std::min(wanted, interior.extent(axis));
    const int first = is_upper ? interior.end[axis] - length : interior.begin[axis];
    box = box.with(axis++, first, first + length);
  }
  return box;
}

class Trial {
 public:
  Trial(const Domain& domain, Values& values, const Entry& routine, Context& context, const Component& component,
        const Box& box, const TypicalValue& typical_value)
      : domain_(domain),
        values_(values),
        routine_(routine),
        context_(context),
        component_(component),
        scratch_(box, context.grid().ghost_width + 2, 2 * routine.arguments.size()),
        patch_{&context.grid(), scratch_.layout(), box, box},
        slots_(routine.arguments.size()) {
    for (std::size_t n = 0; n < slots_.size(); ++n) {
      const Variable variable = routine.arguments[n];
      if (!variable || !domain.is_stored(variable)) continue;
      const Use *read = find_use(routine.reads, variable), *written = find_use(routine.writes, variable);
      const bool is_evolved = written != nullptr && routine.is_in_stage();
      slots_[n].data = scratch_.field(n);
      if (is_evolved) slots_[n] = {scratch_.field(n), scratch_.field(n), scratch_.field(slots_.size() + n), 1, {}};
      if (written != nullptr) outputs_.push_back({n, is_evolved ? slots_.size() + n : n, written->extent});
      if (written != nullptr && written->extent == ccl::Extent::boundary)
        patch_.all = context.grid().with_boundary(box);
      if (read == nullptr && !is_evolved) continue;
      const double value = typical_value(variable, box.begin);
      inputs_.push_back({n, std::isfinite(value) ? value : 1, is_evolved || read->extent == ccl::Extent::everywhere});
    }
  }

  void run(Conduct& conduct) {
    if (routine_.is_in_stage()) examine_advances(conduct);
    const auto undisturbed = results(0, [&](const Input&) { return scratch_.stored(); });
    const auto depends_on_more_than = [&](const auto& allowed) {
      const auto disturbed = results(0, allowed);
      return disturbed && differ(*undisturbed, *disturbed);
    };
    const auto declared = [&](const Input& input) { return input.has_ghosts ? component_.stored : patch_.all; };
    if (!undisturbed || !depends_on_more_than(declared)) return;
    // Random numbers would look like a dependence.
    if (depends_on_more_than([&](const Input&) { return scratch_.stored(); })) return;

    for (const Input& suspect : inputs_)
      for (const auto& [deed, box] : {std::pair{Deed::reads_beyond_patch, patch_.all},
                                      {Deed::reads_beyond_interior, component_.interior},
                                      {Deed::reads_beyond_ghosts, component_.stored}}) {
        const auto allowed = [&, box = box](const Input& input) {
          return &input == &suspect ? box : scratch_.stored();
        };
        if ((!suspect.has_ghosts || deed == Deed::reads_beyond_ghosts) && depends_on_more_than(allowed))
          conduct.note(suspect.argument, deed);
      }
  }

 private:
  struct Input {
    std::size_t argument;
    double value;
    bool has_ghosts;
  };
  struct Output {
    std::size_t argument, field;
    ccl::Extent extent;
  };

  // Arithmetic keeps a NaN's payload, so it outlasts add_rate but not advance.
  void examine_advances(Conduct& conduct) {
    if (!results(std::bit_cast<double>(unadvanced_bits), [&](const Input&) { return scratch_.stored(); })) return;
    for (const Output& output : outputs_) {
      if (output.extent == ccl::Extent::boundary) continue;
      Results values;
      scratch_.append(values, output.field, patch_.interior);
      for (const double value : values)
        conduct.note(output.argument, std::bit_cast<std::uint64_t>(value) << 1 == unadvanced_bits << 1
                                          ? Deed::leaves_unadvanced
                                          : Deed::advances);
    }
  }

  void set(const Input& input, const Box& allowed) {
    double* field = scratch_.field(input.argument);
    const double small = 1e-6 * std::abs(input.value) + 1e-9, large = 0.1 * std::abs(input.value) + 0.01;
    const Box& stored = scratch_.stored();
    for_each_row(stored, scratch_.layout(), [&](std::ptrdiff_t offset, Index3 index) {
      for (; index[0] < stored.end[0]; ++index[0], ++offset)
        field[offset] =
            input.value + (allowed.contains(index) ? small : large) * irregular(input.argument << 32 | offset);
    });
  }

  // Each input is disturbed outside the box that allowed(input) gives. Nothing if the routine threw.
  std::optional<Results> results(double blank, const auto& allowed) {
    for (const Output& output : outputs_) fill(scratch_.field(output.field), patch_.all, scratch_.layout(), blank);
    for (const Input& input : inputs_) set(input, allowed(input));
    if (!call_on_patch(domain_, values_, routine_, context_, patch_, slots_)) return {};
    Results values;
    for (const Output& output : outputs_) scratch_.append(values, output.field, patch_.all);
    return values;
  }

  const Domain& domain_;
  Values& values_;
  const Entry& routine_;
  Context& context_;
  const Component& component_;
  Scratch scratch_;
  Patch patch_;
  std::vector<module::Slot> slots_;
  std::vector<Input> inputs_;
  std::vector<Output> outputs_;
};

}  // namespace

Conduct try_routine(const Domain& domain, Values& values, const Entry& routine, Context& context,
                    const Component& component, const TypicalValue& typical_value) {
  Conduct conduct(routine);
  for (const bool is_upper : {false, true}) {
    const Box box = corner_of(component.interior, routine.patch_depth, is_upper);
    Trial(domain, values, routine, context, component, box, typical_value).run(conduct);
  }
  return conduct;
}

}  // namespace blackthorn
