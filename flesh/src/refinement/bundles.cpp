#include "refinement/bundles.hpp"

#include "grid/any_width.hpp"

namespace blackthorn {

namespace {

// One set of weights for `length` neighbouring bundles. Count is 0 unless it is known in advance.
template <int Count>
[[gnu::always_inline]] inline void weigh(const Bundle* from, std::ptrdiff_t stride, const Taps& taps,
                                         std::ptrdiff_t length, Bundle* to) {
  const auto weights = taps.weights;
  const int count = Count > 0 ? Count : taps.count;
  for (std::ptrdiff_t i = 0; i < length; ++i) {
    auto sum = weights[0] * from[i].values;
#pragma GCC unroll 6
    for (int n = 1; n < count; ++n) sum += weights[n] * from[i + n * stride].values;
    to[i].values = sum;
  }
}

}  // namespace

std::vector<Taps> make_taps(const AxisRule& rule, int begin, int end, int source_begin) {
  std::vector<Taps> list;
  for (int index = begin; index < end; ++index) {
    const auto [first, count] = rule.stencil(index);
    Taps& taps = list.emplace_back(Taps{first - source_begin, count, {}});
    const double x = rule.position(index) - first;
    for (int n = 0; n < count; ++n) {
      // One division at the end keeps the weights exact, and with them a constant.
      double above = 1, below = 1;
      for (int other = 0; other < count; ++other) {
        above *= other == n ? 1 : x - other;
        below *= other == n ? 1 : n - other;
      }
      taps.weights.at(n) = above / below;
    }
  }
  return list;
}

BLACKTHORN_ANY_WIDTH void gather_bundles(const std::array<const double*, bundle_size>& fields, const Layout& layout,
                                         const Box& box, Bundle* to) {
  std::array<const double*, bundle_size> f = fields;
  std::ranges::replace(f, nullptr, fields[0]);
  const int length = box.extent(0);
  for (int k = box.begin[2]; k < box.end[2]; ++k)
    for (int j = box.begin[1]; j < box.end[1]; ++j) {
      const std::ptrdiff_t row = layout.offset({box.begin[0], j, k});
      for (std::ptrdiff_t n = row; n < row + length; ++n)
        to++->values = Bundle::Vector{f[0][n], f[1][n], f[2][n], f[3][n], f[4][n], f[5][n], f[6][n], f[7][n]};
    }
}

BLACKTHORN_ANY_WIDTH void scatter_bundles(const Bundle* from, const std::array<double*, bundle_size>& fields,
                                          const Layout& layout, const Box& box) {
  const int length = box.extent(0), rows = box.extent(1);
  const std::ptrdiff_t stride = layout.stride[1];
  for (int k = box.begin[2]; k < box.end[2]; ++k, from += std::ptrdiff_t{length} * rows)
    for (int lane = 0; lane < bundle_size; ++lane) {
      if (fields[lane] == nullptr) continue;
      double* row = fields[lane] + layout.offset({box.begin[0], box.begin[1], k});
      const Bundle* source = from;
      for (int j = 0; j < rows; ++j, row += stride, source += length)
        for (int i = 0; i < length; ++i) row[i] = source[i].values[lane];
    }
}

BLACKTHORN_ANY_WIDTH void apply_taps(const Bundle* from, Index3& size, int axis, std::span<const Taps> taps,
                                     Bundle* to) {
  std::ptrdiff_t inner = 1, outer = 1;
  for (int other = 0; other < 3; ++other)
    if (other != axis) (other < axis ? inner : outer) *= size[other];
  for (std::ptrdiff_t slab = 0; slab < outer; ++slab, from += inner * size[axis])
    for (const Taps& one : taps) {
      if (one.count == 6)
        weigh<6>(from + one.first * inner, inner, one, inner, to);
      else
        weigh<0>(from + one.first * inner, inner, one, inner, to);
      to += inner;
    }
  size[axis] = static_cast<int>(taps.size());
}

BLACKTHORN_ANY_WIDTH void combine_bundles(std::span<const Bundle* const> terms, std::span<const double> weights,
                                          Int count, Bundle* to) {
  for (Int i = 0; i < count; ++i) {
    auto sum = weights[0] * terms[0][i].values;
    for (std::size_t n = 1; n < terms.size(); ++n) sum += weights[n] * terms[n][i].values;
    to[i].values = sum;
  }
}

}  // namespace blackthorn
