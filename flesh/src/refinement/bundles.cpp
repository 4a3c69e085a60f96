#include "refinement/bundles.hpp"

#include <cstring>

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

// Eight points of eight fields become eight fields at eight points, or the other way round.
[[gnu::always_inline]] inline void transpose(std::array<Bundle, bundle_size>& rows) {
#pragma GCC unroll 3
  for (int round = 0; round < 3; ++round) {
    const std::array<Bundle, bundle_size> old = rows;
#pragma GCC unroll 4
    for (std::size_t n = 0; n < bundle_size / 2; ++n) {
      rows[2 * n].values = __builtin_shufflevector(old[n].values, old[n + 4].values, 0, 8, 1, 9, 2, 10, 3, 11);
      rows[2 * n + 1].values = __builtin_shufflevector(old[n].values, old[n + 4].values, 4, 12, 5, 13, 6, 14, 7, 15);
    }
  }
}

// The start of each run of eight in a row that has at least eight. The last run overlaps the one before.
int run_start(int first, int length) { return std::min(first, length - bundle_size); }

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
      for (std::ptrdiff_t n = row; length < bundle_size && n < row + length; ++n)
        to[n - row].values = Bundle::Vector{f[0][n], f[1][n], f[2][n], f[3][n], f[4][n], f[5][n], f[6][n], f[7][n]};
      for (int first = 0; length >= bundle_size && first < length; first += bundle_size) {
        const int i = run_start(first, length);
        std::array<Bundle, bundle_size> block;
#pragma GCC unroll 8
        for (int lane = 0; lane < bundle_size; ++lane) std::memcpy(&block[lane], f[lane] + row + i, sizeof(Bundle));
        transpose(block);
#pragma GCC unroll 8
        for (int n = 0; n < bundle_size; ++n) to[i + n] = block[n];
      }
      to += length;
    }
}

BLACKTHORN_ANY_WIDTH void scatter_bundles(const Bundle* from, const std::array<double*, bundle_size>& fields,
                                          const Layout& layout, const Box& box) {
  const std::array<double*, bundle_size> f = fields;
  const int length = box.extent(0);
  // No processor foresees these short rows, and each is a miss in the cache.
  const std::ptrdiff_t ahead = box.extent(1) > 8 ? 4 * layout.stride[1] : layout.stride[2];
  for (int k = box.begin[2]; k < box.end[2]; ++k)
    for (int j = box.begin[1]; j < box.end[1]; ++j, from += length) {
      const std::ptrdiff_t row = layout.offset({box.begin[0], j, k});
      for (int lane = 0; length < bundle_size && lane < bundle_size; ++lane) {
        if (f[lane] == nullptr) continue;
        __builtin_prefetch(f[lane] + row + ahead, 1);
        for (int i = 0; i < length; ++i) f[lane][row + i] = from[i].values[lane];
      }
      for (int first = 0; length >= bundle_size && first < length; first += bundle_size) {
        const int i = run_start(first, length);
        std::array<Bundle, bundle_size> block;
#pragma GCC unroll 8
        for (int n = 0; n < bundle_size; ++n) block[n] = from[i + n];
        transpose(block);
#pragma GCC unroll 8
        for (int lane = 0; lane < bundle_size; ++lane) {
          if (f[lane] == nullptr) continue;
          __builtin_prefetch(f[lane] + row + ahead + i, 1);
          std::memcpy(f[lane] + row + i, &block[lane], sizeof(Bundle));
        }
      }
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
