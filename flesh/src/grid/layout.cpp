#include "grid/layout.hpp"

#include <cmath>
#include <map>

#include "grid/box_index.hpp"

namespace blackthorn {

namespace {

using Neighbours = std::span<Component*>;

// The bounds of boxes that are far apart on a fine level have more points than an integer counts.
double volume_of(const Box& box) { return static_cast<double>(box.extent(0)) * box.extent(1) * box.extent(2); }

Box stored_bounds(Neighbours components) {
  Box bounds = components[0]->stored;
  for (const Component* component : components) bounds = bounds_of({bounds, component->stored});
  return bounds;
}

// Orders the components so that the first few and the others have the smallest bounds, and returns how few.
std::size_t split(Neighbours components) {
  const auto order_along = [&](int axis) {
    std::ranges::sort(components, {}, [&](const Component* part) {
      return std::pair(part->stored.begin[axis] + part->stored.end[axis], part->stored.begin);
    });
  };
  std::tuple best{HUGE_VAL, 0, std::size_t{1}};
  for (int axis = 0; axis < 3; ++axis) {
    order_along(axis);
    std::vector<Box> rest(components.size(), components.back()->stored);
    for (std::size_t n = components.size() - 1; n-- > 0;) rest[n] = bounds_of({rest[n + 1], components[n]->stored});
    Box first = components[0]->stored;
    for (std::size_t n = 1; n < components.size(); first = bounds_of({first, components[n++]->stored}))
      best = std::min(best, {volume_of(first) + volume_of(rest[n]), axis, n});
  }
  order_along(std::get<1>(best));
  return std::get<2>(best);
}

// `lines` are the cache lines that are taken.
void place(Neighbours components, int ghost_width, Packing packing, std::ptrdiff_t& lines) {
  // The copying that is saved is worth a little memory.
  constexpr double allowance = 1.15;
  const Box bounds = stored_bounds(components);
  double apart = 0;
  for (const Component* component : components) apart += volume_of(component->stored);
  if (components.size() > 1 && (packing == Packing::dense || volume_of(bounds) > allowance * apart)) {
    const std::size_t first = packing == Packing::dense ? components.size() / 2 : split(components);
    place(components.first(first), ghost_width, packing, lines);
    place(components.subspan(first), ghost_width, packing, lines);
    return;
  }
  Layout layout = layout_of(bounds, ghost_width, packing);
  layout.origin += lines * cache_line;
  for (Component* component : components) component->layout = layout;
  // Room for the batches that overhang the first and last rows.
  lines += (layout.stride[2] * bounds.extent(2) + cache_line - 1) / cache_line + 5;
}

}  // namespace

Boxes boxes_of(std::span<const Piece> pieces) {
  Boxes boxes;
  for (const Piece& piece : pieces) boxes.push_back(piece.box);
  return boxes;
}

// Each row's first interior point starts a cache line. Its ghosts lie in the padding of the row before.
Layout layout_of(const Box& stored, int ghost_width, Packing packing) {
  Layout layout;
  if (packing == Packing::dense) {
    layout.stride = {1, stored.extent(0), std::ptrdiff_t{stored.extent(0)} * stored.extent(1)};
  } else {
    const std::ptrdiff_t lines = (stored.extent(0) + cache_line - 1) / cache_line;
    // Rows whose length is near a power of two would share a few cache sets.
    layout.stride[1] = (lines % 8 == 0 ? lines + 1 : lines) * cache_line;
    // An odd number of cache lines keeps a stencil's planes out of one cache set.
    layout.stride[2] = (layout.stride[1] / cache_line * stored.extent(1) | 1) * cache_line;
  }
  layout.origin = 2 * cache_line - ghost_width - layout.offset(stored.begin);
  return layout;
}

std::size_t lay_out(std::span<Component> components, int ghost_width, Packing packing) {
  std::vector<Component*> all;
  for (Component& component : components) all.push_back(&component);
  std::ptrdiff_t lines = 0;
  if (!all.empty()) place(all, ghost_width, packing, lines);
  // Odd, for the same reason as the planes.
  return (lines | 1) * cache_line;
}

std::vector<SharedArray> arrays_of(std::span<const Component> components) {
  std::vector<SharedArray> arrays;
  std::map<std::pair<std::ptrdiff_t, std::array<std::ptrdiff_t, 3>>, std::size_t> numbers;
  for (const Component& part : components) {
    const auto [number, is_new] = numbers.try_emplace({part.layout.origin, part.layout.stride}, arrays.size());
    if (is_new) arrays.push_back({part.layout});
    arrays[number->second].all.push_back(part.all);
    arrays[number->second].stored.push_back(part.stored);
  }
  return arrays;
}

std::vector<Piece> ghosts_of(std::span<const Component> components) {
  std::vector<Piece> ghosts;
  for (const SharedArray& array : arrays_of(components))
    for (const Box& box : united(BoxIndex(array.all).outside(array.stored))) ghosts.push_back({box, array.layout});
  return ghosts;
}

}  // namespace blackthorn
