// The flesh's own loops over a grid function.
#pragma once

#include <blackthorn/grid.hpp>
#include <blackthorn/stage.hpp>

namespace blackthorn {

// Calls body(offset, index) for the first point of each row of a box.
inline void for_each_row(const Box& box, const Layout& layout, const auto& body) {
  if (box.empty()) return;
  for (int k = box.begin[2]; k < box.end[2]; ++k)
    for (int j = box.begin[1]; j < box.end[1]; ++j) {
      const Index3 first{box.begin[0], j, k};
      body(layout.offset(first), first);
    }
}

void fill(double* field, const Box& box, const Layout& layout, double value);
// Fills the points of `outer` that are not in `inner`.
void fill_shell(double* field, const Box& outer, const Box& inner, const Layout& layout, double value);

// `copies` are one variable's, by number.
void apply_blend(const Blend& blend, double* const* copies, const Box& box, const Layout& layout);

// NaN is not.
bool all_within(const double* row, int length, double lowest, double highest);

}  // namespace blackthorn
