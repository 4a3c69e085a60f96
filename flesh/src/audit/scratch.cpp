#include "audit/scratch.hpp"

#include <memory>

#include "grid/layout.hpp"
#include "grid/rows.hpp"

namespace blackthorn {

namespace {

int whole_lines(int points) { return (points + cache_line - 1) / cache_line * cache_line; }

}  // namespace

Scratch::Scratch(const Box& box, int margin, std::size_t fields) : margin_(margin) {
  const Box stored = box.grown(margin);
  const std::ptrdiff_t row = whole_lines(margin) + whole_lines(box.extent(0) + margin);
  layout_.stride = {1, row, row * stored.extent(1)};
  length_ = layout_.stride[2] * stored.extent(2);
  // A stencil that is wider than the margin must not leave the allocation.
  const std::size_t guard = 8 * layout_.stride[2];
  memory_.resize(fields * length_ + 2 * guard + cache_line);
  void* start = memory_.data() + guard;
  std::size_t space = 2 * sizeof(double) * cache_line;
  first_ = static_cast<double*>(std::align(sizeof(double) * cache_line, sizeof(double), start, space));
  move_to(box);
}

// As in the real fields, the box's rows start a cache line.
void Scratch::move_to(const Box& box) {
  stored_ = box.grown(margin_);
  layout_.origin = 0;
  layout_.origin = whole_lines(margin_) - margin_ - layout_.offset(stored_.begin);
}

void Scratch::append(std::vector<double>& list, std::size_t number, const Box& box) {
  for_each_row(box, layout_, [&](std::ptrdiff_t offset, const Index3&) {
    list.insert(list.end(), field(number) + offset, field(number) + offset + box.extent(0));
  });
}

bool call_on_patch(const Domain& domain, Values& values, const Entry& routine, Context& context, const Patch& patch,
                   std::vector<module::Slot> slots) {
  Int dropped_counts = 0;
  for (std::size_t n = 0; n < slots.size(); ++n) {
    const Variable variable = routine.arguments[n];
    if (!variable) continue;
    slots[n].handle = variable;
    slots[n].size = domain.variables[variable].size();
    if (!domain.variables[variable].is_grid_function())
      slots[n].data = find_use(routine.writes, variable) != nullptr ? &dropped_counts : values.data(variable);
  }
  const ActiveThorn& thorn = *routine.thorn;
  try {
    routine.code->invoke(
        {&context, &patch, thorn.parameters.get(), slots.data(), thorn.functions.data(), context.time_step()});
  } catch (...) {
    return false;
  }
  return true;
}

}  // namespace blackthorn
