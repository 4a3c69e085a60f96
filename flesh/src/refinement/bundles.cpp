#include "refinement/bundles.hpp"

#include <cmath>

#include "grid/any_width.hpp"

namespace blackthorn {

namespace {

// One set of weights for `length` neighbouring bundles.
template <int Count>
void weigh(const Bundle* from, std::ptrdiff_t stride, const Taps& taps, std::ptrdiff_t length, Bundle* to) {
  const auto weights = taps.weights;
  for (std::ptrdiff_t i = 0; i < length; ++i) {
#pragma omp simd
    for (int lane = 0; lane < bundle_size; ++lane) {
      double sum = weights[0] * from[i].values[lane];
#pragma GCC unroll 10
      for (int n = 1; n < Count; ++n) sum += weights[n] * from[i + n * stride].values[lane];
      to[i].values[lane] = sum;
    }
  }
}

template <int Count>
void add_terms(std::span<const Bundle* const> some_terms, std::span<const double> factors, bool keeps_target,
               Int length, Bundle* to) {
  std::array<const Bundle*, Count> terms;
  std::array<double, Count> weights;
  std::copy_n(some_terms.begin(), Count, terms.begin());
  std::copy_n(factors.begin(), Count, weights.begin());
  for (Int i = 0; i < length; ++i) {
    if (!keeps_target) to[i] = {};
#pragma omp simd
    for (int lane = 0; lane < bundle_size; ++lane) {
      double sum = to[i].values[lane];
#pragma GCC unroll 6
      for (int n = 0; n < Count; ++n) sum += weights[n] * terms[n][i].values[lane];
      to[i].values[lane] = sum;
    }
  }
}

// Calls body.template operator()<count>(), so that the loops over the terms vanish.
template <int Most> void with_count(int count, const auto& body) {
  if (count == Most)
    body.template operator()<Most>();
  else if constexpr (Most > 1)
    with_count<Most - 1>(count, body);
}

// By value, which the compiler can vectorise.
double lesser(double a, double b) { return a < b ? a : b; }
double greater(double a, double b) { return a > b ? a : b; }

// The slope is van Leer's monotonised central one, and the two halves of a cell get opposite shares of it.
void follow_slope(const Bundle* from, std::ptrdiff_t stride, double distance, std::ptrdiff_t length, Bundle* to) {
  for (std::ptrdiff_t i = 0; i < length; ++i) {
#pragma omp simd
    for (int lane = 0; lane < bundle_size; ++lane) {
      const double middle = from[i + stride].values[lane];
      const double below = 2 * (middle - from[i].values[lane]),
                   above = 2 * (from[i + 2 * stride].values[lane] - middle);
      const double least = lesser(0, greater(below, above)), most = greater(0, lesser(below, above));
      to[i].values[lane] = middle + distance * lesser(greater((below + above) / 4, least), most);
    }
  }
}

void hold_between(const Bundle* one, const Bundle* other, std::ptrdiff_t length, Bundle* held) {
  for (std::ptrdiff_t i = 0; i < length; ++i) {
#pragma omp simd
    for (int lane = 0; lane < bundle_size; ++lane) {
      const double a = one[i].values[lane], b = other[i].values[lane];
      held[i].values[lane] = lesser(greater(held[i].values[lane], lesser(a, b)), greater(a, b));
    }
  }
}

// Of the n-th of `count` points, at x. One division at the end keeps the weights exact, and with them a constant.
double lagrange_weight(int n, int count, double x) {
  double above = 1, below = 1;
  for (int other = 0; other < count; ++other) {
    above *= other == n ? 1 : x - other;
    below *= other == n ? 1 : n - other;
  }
  return above / below;
}

// Of the difference between the sums at `source` and after it, in the sum that a rule gives at `index`.
double weight_in_sum(const AxisRule& sums, int index, int source) {
  const auto [first, count] = sums.stencil(index);
  double weight = 0;
  for (int n = std::max(source + 1 - first, 0); n < count; ++n)
    weight += lagrange_weight(n, count, sums.position(index) - first);
  return weight;
}

// `x` counts from the first tap. A stencil that an outer face has moved or cut gives way to the nearest points.
Taps limited(Taps taps, double x) {
  if (taps.count == 3 && std::abs(x - 1) < 0.5) return {taps.first, 3, {x - 1}, true};
  if (taps.count == 4 && x == 1.5) return {taps.first, 4, taps.weights, true};
  const double inside = std::clamp(x, 0.0, taps.count - 1.0);
  const int below = static_cast<int>(inside);
  if (inside - below == 0.5) return {taps.first + below, 2, {0.5, 0.5}};
  return {taps.first + static_cast<int>(std::lround(inside)), 1, {1.0}};
}

constexpr int run = 4;

// Four runs of four values become their columns. Every processor with AVX2 does that in registers.
void transpose(const auto& source_of, const auto& target_of) {
  typedef double Run __attribute__((vector_size(run * sizeof(double)), aligned(alignof(double))));
  Run pairs[run];
#pragma GCC unroll 2
  for (int n = 0; n < run; n += 2) {
    const Run one = *reinterpret_cast<const Run*>(source_of(n)), next = *reinterpret_cast<const Run*>(source_of(n + 1));
    pairs[n] = __builtin_shufflevector(one, next, 0, 4, 2, 6);
    pairs[n + 1] = __builtin_shufflevector(one, next, 1, 5, 3, 7);
  }
#pragma GCC unroll 2
  for (int n = 0; n < 2; ++n) {
    *reinterpret_cast<Run*>(target_of(n)) = __builtin_shufflevector(pairs[n], pairs[n + 2], 0, 1, 4, 5);
    *reinterpret_cast<Run*>(target_of(n + 2)) = __builtin_shufflevector(pairs[n], pairs[n + 2], 2, 3, 6, 7);
  }
}

// The start of each run in a row that has at least one. The last run overlaps the one before.
int run_start(int first, int length) { return std::min(first, length - run); }

}  // namespace

std::vector<Taps> make_taps(const AxisRule& rule, int begin, int end, int source_begin) {
  std::vector<Taps> list;
  for (int index = begin; index < end; ++index) {
    const auto [first, count] = rule.stencil(index);
    Taps& taps = list.emplace_back(Taps{first - source_begin, count, {}});
    const double x = rule.position(index) - first;
    for (int n = 0; n < count; ++n)
      taps.weights.at(n) = rule.is_of_differences ? (weight_in_sum(rule.of_sums(), index + 1, first + n) -
                                                     weight_in_sum(rule.of_sums(), index, first + n)) /
                                                        rule.scale
                                                  : lagrange_weight(n, count, x);
    if (rule.is_limited) taps = limited(taps, x);
  }
  return list;
}

BLACKTHORN_ANY_WIDTH [[gnu::flatten]] void gather_bundles(const std::array<const double*, bundle_size>& fields,
                                                          const Layout& layout, const Box& box, Bundle* to) {
  std::array<const double*, bundle_size> f = fields;
  std::ranges::replace(f, nullptr, fields[0]);
  const int length = box.extent(0);
  for (int k = box.begin[2]; k < box.end[2]; ++k)
    for (int j = box.begin[1]; j < box.end[1]; ++j) {
      const std::ptrdiff_t row = layout.offset({box.begin[0], j, k});
      for (int i = 0; length < run && i < length; ++i) {
#pragma GCC unroll 8
        for (int lane = 0; lane < bundle_size; ++lane) to[i].values[lane] = f[lane][row + i];
      }
      for (int first = 0; length >= run && first < length; first += run) {
        const int i = run_start(first, length);
#pragma GCC unroll 2
        for (int lane = 0; lane < bundle_size; lane += run)
          transpose([&](int n) { return f[lane + n] + row + i; }, [&](int n) { return &to[i + n].values[lane]; });
      }
      to += length;
    }
}

BLACKTHORN_ANY_WIDTH [[gnu::flatten]] void scatter_bundles(const Bundle* from,
                                                           const std::array<double*, bundle_size>& fields,
                                                           const Layout& layout, const Box& box) {
  const std::array<double*, bundle_size> f = fields;
  const int length = box.extent(0);
  std::array<double, run> nowhere{};
  // No processor foresees these short rows, and each is a miss in the cache.
  const std::ptrdiff_t ahead = box.extent(1) > 8 ? 4 * layout.stride[1] : layout.stride[2];
  for (int k = box.begin[2]; k < box.end[2]; ++k)
    for (int j = box.begin[1]; j < box.end[1]; ++j, from += length) {
      const std::ptrdiff_t row = layout.offset({box.begin[0], j, k});
      for (int lane = 0; length < run && lane < bundle_size; ++lane) {
        if (f[lane] == nullptr) continue;
        __builtin_prefetch(f[lane] + row + ahead, 1);
        for (int i = 0; i < length; ++i) f[lane][row + i] = from[i].values[lane];
      }
      for (int first = 0; length >= run && first < length; first += run) {
        const int i = run_start(first, length);
        const auto place_in = [&](double* field) {
          if (field == nullptr) return nowhere.data();
          __builtin_prefetch(field + row + ahead + i, 1);
          return field + row + i;
        };
#pragma GCC unroll 2
        for (int lane = 0; lane < bundle_size; lane += run)
          transpose([&](int n) { return &from[i + n].values[lane]; }, [&](int n) { return place_in(f[lane + n]); });
      }
    }
}

BLACKTHORN_ANY_WIDTH [[gnu::flatten]] void apply_taps(const Bundle* from, Index3& size, int axis,
                                                      std::span<const Taps> taps, Bundle* to) {
  std::ptrdiff_t inner = 1, outer = 1;
  for (int other = 0; other < 3; ++other)
    if (other != axis) (other < axis ? inner : outer) *= size[other];
  for (std::ptrdiff_t slab = 0; slab < outer; ++slab, from += inner * size[axis])
    for (const Taps& one : taps) {
      const Bundle* first = from + one.first * inner;
      if (one.is_limited && one.count == 3)
        follow_slope(first, inner, one.weights[0], inner, to);
      else if (one.count == 6)  // the default, ahead of the search
        weigh<6>(first, inner, one, inner, to);
      else
        with_count<most_taps>(one.count, [&]<int Count>() { weigh<Count>(first, inner, one, inner, to); });
      if (one.is_limited && one.count == 4) hold_between(first + inner, first + 2 * inner, inner, to);
      to += inner;
    }
  size[axis] = static_cast<int>(taps.size());
}

BLACKTHORN_ANY_WIDTH [[gnu::flatten]] void combine_bundles(std::span<const Bundle* const> terms,
                                                           std::span<const double> weights, Int count, Bundle* to) {
  constexpr std::size_t together = 6;
  for (std::size_t first = 0; first < terms.size(); first += together)
    with_count<together>(static_cast<int>(std::min(together, terms.size() - first)), [&]<int Count>() {
      add_terms<Count>(terms.subspan(first), weights.subspan(first), first > 0, count, to);
    });
}

}  // namespace blackthorn
