#include "grid/rows.hpp"

#include "grid/any_width.hpp"

namespace blackthorn {

void fill(double* field, const Box& box, const Layout& layout, double value) {
  for_each_row(box, layout, [&](std::ptrdiff_t row, const Index3&) {
    // A constant zero becomes a memset, which is several times as fast.
    if (value == 0 && !std::signbit(value))
      std::fill_n(field + row, box.extent(0), 0.0);
    else
      std::fill_n(field + row, box.extent(0), value);
  });
}

void fill_shell(double* field, const Box& outer, const Box& inner, const Layout& layout, double value) {
  for (int axis = 0; axis < 3; ++axis) {
    fill(field, outer.with(axis, outer.begin[axis], inner.begin[axis]), layout, value);
    fill(field, outer.with(axis, inner.end[axis], outer.end[axis]), layout, value);
  }
}

// This library is compiled without fused multiply-adds, so the loop's remainder rounds like its body.
BLACKTHORN_ANY_WIDTH void apply_blend(const Blend& blend, double* const* copies, const Box& box, const Layout& layout) {
  const double second_weight = blend.second_weight, third_weight = blend.third_weight;
  const double *first = copies[blend.first], *second = copies[blend.second], *third = copies[blend.third];
  double* target = copies[blend.target];
  const int length = box.extent(0);
  for (int k = box.begin[2]; k < box.end[2]; ++k)
    for (int j = box.begin[1]; j < box.end[1]; ++j) {
      const std::ptrdiff_t begin = layout.offset({box.begin[0], j, k});
#pragma omp simd
      for (std::ptrdiff_t i = begin; i < begin + length; ++i)
        target[i] = first[i] + (second_weight * (second[i] - first[i]) + third_weight * (third[i] - first[i]));
    }
}

BLACKTHORN_ANY_WIDTH bool all_within(const double* row, int length, double lowest, double highest) {
  std::int64_t within = 0;
#pragma omp simd reduction(+ : within)
  for (int i = 0; i < length; ++i)
    within += static_cast<std::int64_t>(row[i] >= lowest) & static_cast<std::int64_t>(row[i] <= highest);
  return within == length;
}

}  // namespace blackthorn
