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

double sum_of(std::span<const Share> shares, const Ranks& ranks, const auto& term) {
  ExactSum total;
#pragma omp parallel
  {
    ExactSum mine;
    for (const Share& share : shares) {
#pragma omp for schedule(static) nowait
      for (int k = share.box.begin[2]; k < share.box.end[2]; ++k)
        for_each_value_in_plane(share, k, [&](double value) { mine.add(share.weight * term(value)); });
    }
#pragma omp critical(blackthorn_sum)
    total.add(mine);
  }
  ranks.sum(total.words());
  return total.value();
}

double largest_of(std::span<const Share> shares, const Ranks& ranks, const auto& term) {
  double largest = -infinity, has_nan = 0;
#pragma omp parallel reduction(max : largest, has_nan)
  for (const Share& share : shares) {
#pragma omp for schedule(static) nowait
    for (int k = share.box.begin[2]; k < share.box.end[2]; ++k)
      for_each_value_in_plane(share, k, [&](double value) {
        largest = std::max(largest, term(value));
        if (std::isnan(value)) has_nan = 1;
      });
  }
  std::array results{largest, has_nan};
  ranks.maximum(results);
  return results[1] > 0 ? std::numeric_limits<double>::quiet_NaN() : results[0];
}

double count_of(std::span<const Share> shares, const Ranks& ranks) {
  ExactSum count;
  for (const Share& share : shares) count.add(share.weight * static_cast<double>(share.box.size()));
  ranks.sum(count.words());
  return count.value();
}

}  // namespace

double reduce(std::span<const Share> shares, Reduction reduction, const Ranks& ranks) {
  const auto same = [](double value) { return value; };
  const auto size = [](double value) { return std::abs(value); };
  const auto mean = [&](const auto& term) {
    const double sum = sum_of(shares, ranks, term);
    return sum / count_of(shares, ranks);
  };
  // Which of +0 and −0 is the extreme depends on the order, so both become +0.
  switch (reduction) {
    case Reduction::minimum:
      return 0.0 - largest_of(shares, ranks, [](double value) { return -value; });
    case Reduction::maximum:
      return 0.0 + largest_of(shares, ranks, same);
    case Reduction::norm_inf:
      return largest_of(shares, ranks, size);
    case Reduction::sum:
      return sum_of(shares, ranks, same);
    case Reduction::average:
      return mean(same);
    case Reduction::norm1:
      return mean(size);
    case Reduction::norm2:
      return std::sqrt(mean([](double value) { return value * value; }));
    case Reduction::count:
      break;
  }
  return count_of(shares, ranks);
}

std::optional<Index3> find_outside(std::span<const Share> shares, double lowest, double highest, const Ranks& ranks) {
  constexpr int nowhere = std::numeric_limits<int>::max();
  Index3 first{nowhere, nowhere, nowhere};  // z, y, x
#pragma omp parallel
  {
    Index3 mine{nowhere, nowhere, nowhere};
    for (const Share& share : shares) {
#pragma omp for schedule(static) nowait
      for (int k = share.box.begin[2]; k < share.box.end[2]; ++k)
        for_each_row(share.box.with(2, k, k + 1), share.layout, [&](std::ptrdiff_t row, const Index3& start) {
          if (all_within(share.data + row, share.box.extent(0), lowest, highest)) return;
          int i = 0;
          while (all_within(share.data + row + i, 1, lowest, highest)) ++i;
          mine = std::min(mine, {k, start[1], start[0] + i});
        });
    }
#pragma omp critical(blackthorn_find)
    first = std::min(first, mine);
  }
  Index3 found{};
  for (int n = 0; n < 3; ++n) {
    found[2 - n] = static_cast<int>(ranks.minimum(first[n]));
    if (found[2 - n] == nowhere) return std::nullopt;
    if (found[2 - n] != first[n]) first.fill(nowhere);
  }
  return found;
}

}  // namespace blackthorn
