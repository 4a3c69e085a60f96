// Prints one core's memory bandwidth, as the best of several passes of z = x + a y over arrays far beyond any cache.
#include <fmt/format.h>

#include <algorithm>
#include <blackthorn/simd.hpp>
#include <chrono>
#include <vector>

int main() {
  using blackthorn::Batch;
  constexpr std::size_t count = 1 << 25;
  std::vector<double> x(count, 1), y(count, 2), z(count);
  double best = 0;
  for (int pass = 0; pass < 10; ++pass) {
    const auto start = std::chrono::steady_clock::now();
    for (std::size_t i = 0; i < count; i += blackthorn::lanes)
      (Batch::load_unaligned(&x[i]) + 0.5 * Batch::load_unaligned(&y[i])).store_unaligned(&z[i]);
    const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;
    best = std::max(best, 3 * sizeof(double) * count / time.count());
    x.swap(z);
  }
  // Using the result keeps the loop.
  fmt::print("{:.1f} GB/s (the last element is {})\n", best / 1e9, x.back());
}
