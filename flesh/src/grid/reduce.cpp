#include "grid/reduce.hpp"

#include <blackthorn/exact_sum.hpp>

#include "grid/rows.hpp"

namespace blackthorn {

namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

void for_each_value_in_plane(const Share& share, int k, const auto& body) {
  for_each_row(share.box.with(2, k, k + 1), share.layout, [&](std::ptrdiff_t row, const Index3&) {
    for (int i = 0; i < share.box.extent(0); ++i) body(share.data[row + i]);
  });
}

double sum_of(const Share& share, const Ranks& ranks, const auto& term) {
  ExactSum total;
#pragma omp parallel
  {
    ExactSum mine;
#pragma omp for schedule(static) nowait
    for (int k = share.box.begin[2]; k < share.box.end[2]; ++k)
      for_each_value_in_plane(share, k, [&](double value) { mine.add(term(value)); });
#pragma omp critical(blackthorn_sum)
    total.add(mine);
  }
  ranks.sum(total.words());
  return total.value();
}

double largest_of(const Share& share, const Ranks& ranks, const auto& term) {
  double largest = -infinity, has_nan = 0;
#pragma omp parallel for schedule(static) reduction(max : largest, has_nan)
  for (int k = share.box.begin[2]; k < share.box.end[2]; ++k)
    for_each_value_in_plane(share, k, [&](double value) {
      largest = std::max(largest, term(value));
      if (std::isnan(value)) has_nan = 1;
    });
  std::array results{largest, has_nan};
  ranks.maximum(results);
  return results[1] > 0 ? std::numeric_limits<double>::quiet_NaN() : results[0];
}

double count_of(const Share& share, const Ranks& ranks) {
  Int count = share.box.size();
  ranks.sum({&count, 1});
  return static_cast<double>(count);
}

}  // namespace

double reduce(const Share& share, Reduction reduction, const Ranks& ranks) {
  const auto same = [](double value) { return value; };
  const auto size = [](double value) { return std::abs(value); };
  const auto mean = [&](const auto& term) {
    const double sum = sum_of(share, ranks, term);
    return sum / count_of(share, ranks);
  };
  // Which of +0 and −0 is the extreme depends on the order, so both become +0.
  switch (reduction) {
    case Reduction::minimum:
      return 0.0 - largest_of(share, ranks, [](double value) { return -value; });
    case Reduction::maximum:
      return 0.0 + largest_of(share, ranks, same);
    case Reduction::norm_inf:
      return largest_of(share, ranks, size);
    case Reduction::sum:
      return sum_of(share, ranks, same);
    case Reduction::average:
      return mean(same);
    case Reduction::norm1:
      return mean(size);
    case Reduction::norm2:
      return std::sqrt(mean([](double value) { return value * value; }));
    case Reduction::count:
      break;
  }
  return count_of(share, ranks);
}

std::optional<Index3> find_outside(const Share& share, double lowest, double highest, const Ranks& ranks) {
  constexpr int bits = 21;  // for each index
  constexpr Int nowhere = std::numeric_limits<Int>::max(), index_mask = (Int{1} << bits) - 1;
  Int first = nowhere;
#pragma omp parallel for schedule(static) reduction(min : first)
  for (int k = share.box.begin[2]; k < share.box.end[2]; ++k)
    for_each_row(share.box.with(2, k, k + 1), share.layout, [&](std::ptrdiff_t row, const Index3& start) {
      if (all_within(share.data + row, share.box.extent(0), lowest, highest)) return;
      int i = 0;
      while (all_within(share.data + row + i, 1, lowest, highest)) ++i;
      first = std::min(first, (Int{k} << bits | start[1]) << bits | (start[0] + i));
    });
  first = ranks.minimum(first);
  if (first == nowhere) return std::nullopt;
  return Index3{static_cast<int>(first & index_mask), static_cast<int>(first >> bits & index_mask),
                static_cast<int>(first >> 2 * bits)};
}

}  // namespace blackthorn
