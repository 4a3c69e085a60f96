// Largest magnitudes and inner products over all levels. Only integers are combined, so the order does not matter.
#pragma once

#include "cycle.hpp"

namespace Multigrid::Composite {

using Longs = Vector<std::int64_t, blackthorn::lanes>;

// Calls body(tier, points) for all interior points, and returns the largest magnitude of each of its `count` results.
// Comparing the bits ranks NaN highest.
template <std::size_t count> std::array<double, count> peaks_of(const Cycle& cycle, const auto& body) {
  std::array<std::int64_t, count> peaks{};
  for (const Tier& tier : cycle.tiers)
    tier.for_planes([&](const Plane& plane) {
      std::array<Longs, count> highest{};
      plane.for_points([&](const Points& p) {
        const std::array<Batch, count> values = body(tier, p);
        for (std::size_t n = 0; n < count; ++n)
          highest[n] = larger(highest[n], std::bit_cast<Longs>(abs(p.or_zero(values[n]))));
      });
      for (std::size_t n = 0; n < count; ++n)
        for (int lane = 0; lane < blackthorn::lanes; ++lane) raise_atomically(peaks[n], highest[n][lane]);
    });
  cycle.team.combine(peaks, MPI_MAX);
  return std::bit_cast<std::array<double, count>>(peaks);
}

struct Operand {
  const Stack* values;
  double peak;
};

// Each product is rounded to a whole multiple of 2⁻³⁶ of the largest possible.
inline std::vector<double> inner_products(const Cycle& cycle, const std::vector<std::array<Operand, 2>>& pairs) {
  const std::size_t count = pairs.size();
  const auto quantum = [&](std::size_t n) { return 0x1p-36 * std::max(pairs[n][0].peak * pairs[n][1].peak, 0x1p-900); };
  // Adding this leaves a number's nearest integer in the low bits.
  const Batch shift(0x1.8p52);
  // In two halves, the totals cannot overflow.
  std::vector<std::int64_t> sums(2 * count);
  for (const Tier& tier : cycle.tiers)
    tier.for_planes([&](const Plane& plane) {
      for (std::size_t n = 0; n < count; ++n) {
        const double *a = (*pairs[n][0].values)[tier.level].data(), *b = (*pairs[n][1].values)[tier.level].data();
        const double scale = 1 / quantum(n);
        Longs sum{};
        plane.for_points([&](const Points& p) {
          sum += std::bit_cast<Longs>(p.or_zero(p.of(a) * p.of(b)) * scale + shift) - std::bit_cast<Longs>(shift);
        });
        std::int64_t total = 0;
        for (int lane = 0; lane < blackthorn::lanes; ++lane) total += sum[lane];
        add_atomically(sums[2 * n], total >> 24);
        add_atomically(sums[2 * n + 1], total & 0xffffff);
      }
    });
  cycle.team.combine(sums, MPI_SUM);
  std::vector<double> products(count);
  for (std::size_t n = 0; n < count; ++n) {
    const std::int64_t high = sums[2 * n] + (sums[2 * n + 1] >> 24), low = sums[2 * n + 1] & 0xffffff;
    products[n] = (static_cast<double>(high) * 0x1p24 + static_cast<double>(low)) * quantum(n);
  }
  return products;
}

}  // namespace Multigrid::Composite
