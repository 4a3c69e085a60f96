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

// A stage's changes: step n has the place n modulo depth. Late stages have none, and nor have solves outside a step.
using Changes = std::span<const MutableField>;

Changes last_changes(const auto& in) {
  return in.stage > 0 && in.is_last_stage ? Changes(in.last_stage_changes) : Changes();
}

Changes early_changes(const auto& in) {
  if (in.stage == 0 || in.is_last_stage) return {};
  const auto first = static_cast<std::size_t>((in.stage - 1) * depth);
  if (first >= in.early_stage_changes.size()) return {};
  return std::span(in.early_stage_changes).subspan(first, depth);
}

void clear(const blackthorn::Patch& patch, const auto& group) {
  for (const auto& change : group) patch.for_interior([&](const Point& p) { change.store(p, 0.0); });
}

void guess(const auto& in, Changes changes) {
  if (changes.empty()) return;
  const int step = in.context.iteration();
  const auto steps_ago = [&](int steps) { return changes[(step + depth - steps) % depth]; };
  const MutableField newest = steps_ago(1), middle = steps_ago(2), oldest = steps_ago(3);
  const auto weight = weights[std::min(step - 1, depth)];
  in.patch.for_interior([&](const Point& p) {
    const auto before = in.alp(p);
    in.alp.store(p, before + (weight[0] * newest(p) + weight[1] * middle(p) + weight[2] * oldest(p)));
    oldest.store(p, -before);  // `record` completes it
  });
}

void record(const auto& in, Changes changes) {
  if (changes.empty()) return;
  const MutableField change = changes[in.context.iteration() % depth];
  in.patch.for_interior([&](const Point& p) { change.add(p, in.alp(p)); });
}

}  // namespace

void clear_last_changes(const ClearLastChanges& in) { clear(in.patch, in.last_stage_changes); }
void guess_last_lapse(const GuessLastLapse& in) { guess(in, last_changes(in)); }
void record_last_change(const RecordLastChange& in) { record(in, last_changes(in)); }

void clear_early_changes(const ClearEarlyChanges& in) { clear(in.patch, in.early_stage_changes); }
void guess_early_lapse(const GuessEarlyLapse& in) { guess(in, early_changes(in)); }
void record_early_change(const RecordEarlyChange& in) { record(in, early_changes(in)); }

}  // namespace MaximalSlicing
