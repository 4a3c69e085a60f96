// The first guess of each solve. Successive stages are not smooth in time, because each has its own truncation error.
// But the change of the lapse in any one stage is smooth from step to step, so that is what is extrapolated.
#include <span>

#include "MaximalSlicing/bindings.hpp"

namespace MaximalSlicing {
namespace {

using blackthorn::MutableField;
using blackthorn::Point;

constexpr int depth = 3;

// Polynomial extrapolation from the last 0, 1, 2 or 3 steps.
constexpr std::array<std::array<double, depth>, depth + 1> weights{{{0, 0, 0}, {1, 0, 0}, {2, -1, 0}, {3, -3, 1}}};

// This stage's changes: step n has the place n modulo depth. There are none for initial data and for late stages.
std::span<const MutableField> changes_of_stage(const auto& in) {
  if (in.stage == 0) return {};
  if (in.is_last_stage) return in.last_stage_changes;
  const auto first = static_cast<std::size_t>((in.stage - 1) * depth);
  if (first >= in.early_stage_changes.size()) return {};
  return std::span(in.early_stage_changes).subspan(first, depth);
}

}  // namespace

void clear_changes(const ClearChanges& in) {
  const auto clear = [&](const auto& group) {
    for (const auto& change : group) in.patch.for_interior([&](const Point& p) { change.store(p, 0.0); });
  };
  clear(in.last_stage_changes);
  if (in.params.solve_every_stage) clear(in.early_stage_changes);
}

void guess_lapse(const GuessLapse& in) {
  const auto changes = changes_of_stage(in);
  if (changes.empty()) return;
  const int step = in.context.iteration();
  const auto steps_ago = [&](int steps) { return changes[(step + depth - steps) % depth]; };
  const MutableField newest = steps_ago(1), middle = steps_ago(2), oldest = steps_ago(3);
  const auto weight = weights[std::min(step - 1, depth)];
  in.patch.for_interior([&](const Point& p) {
    const auto before = in.alp(p);
    in.alp.store(p, before + (weight[0] * newest(p) + weight[1] * middle(p) + weight[2] * oldest(p)));
    oldest.store(p, -before);  // record_change completes it
  });
}

void record_change(const RecordChange& in) {
  const auto changes = changes_of_stage(in);
  if (changes.empty()) return;
  const MutableField change = changes[in.context.iteration() % depth];
  in.patch.for_interior([&](const Point& p) { change.add(p, in.alp(p)); });
}

}  // namespace MaximalSlicing
