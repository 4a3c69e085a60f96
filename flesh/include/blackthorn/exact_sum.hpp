// A sum of doubles that does not depend on the order of its terms.
#pragma once

#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <limits>

namespace blackthorn {

// A fixed-point number wide enough for every double, in digits of 32 bits with room for carries.
// Partial sums combine by adding their words, as Driver::sum_over_ranks does.
class ExactSum {
 public:
  static constexpr int digits = 68;
  using Words = std::array<std::int64_t, digits + 3>;

  void add(double term) {
    const auto bits = std::bit_cast<std::uint64_t>(term);
    const int exponent = static_cast<int>(bits >> 52 & 0x7ff);
    if (exponent == 0x7ff) [[unlikely]] {
      ++words_[std::isnan(term) ? nans : term > 0 ? positive_infinities : negative_infinities];
      return;
    }
    const std::uint64_t mantissa = (bits & ((1ULL << 52) - 1)) | (exponent > 0 ? 1ULL << 52 : 0);
    const int position = exponent > 0 ? exponent - 1 : 0;
    const int digit = position / 32, shift = position % 32;
    const std::int64_t sign = term < 0 ? -1 : 1;
    const std::uint64_t upper = mantissa >> (32 - shift);
    words_[digit] += sign * static_cast<std::int64_t>(mantissa << shift & digit_mask);
    words_[digit + 1] += sign * static_cast<std::int64_t>(upper & digit_mask);
    words_[digit + 2] += sign * static_cast<std::int64_t>(upper >> 32);
    if (++terms_ == 1 << 30) [[unlikely]]
      carry();
  }

  void add(ExactSum other) {
    const Words& more = other.words();
    for (std::size_t n = 0; n < more.size(); ++n) words_[n] += more[n];
    carry();
  }

  // With carries done, so that 2³⁰ of them can be added.
  Words& words() {
    carry();
    return words_;
  }

  // The exact sum to within a unit in the last place.
  double value() const {
    constexpr double infinity = std::numeric_limits<double>::infinity();
    const bool up = words_[positive_infinities] > 0, down = words_[negative_infinities] > 0;
    if (words_[nans] > 0 || (up && down)) return std::numeric_limits<double>::quiet_NaN();
    if (up || down) return up ? infinity : -infinity;

    ExactSum magnitude = *this;
    const bool negative = magnitude.words()[digits - 1] < 0;
    if (negative)
      for (auto& word : magnitude.words_) word = -word;
    const Words& words = magnitude.words();
    double total = 0;
    for (int n = 0; n < digits; ++n) total += std::ldexp(static_cast<double>(words[n]), 32 * n - 1074);
    return negative ? -total : total;
  }

 private:
  static constexpr int nans = digits, positive_infinities = digits + 1, negative_infinities = digits + 2;
  static constexpr std::uint64_t digit_mask = 0xffffffff;

  void carry() {
    for (int n = 0; n + 1 < digits; ++n) {
      words_[n + 1] += words_[n] >> 32;
      words_[n] &= static_cast<std::int64_t>(digit_mask);
    }
    terms_ = 0;
  }

  Words words_{};
  int terms_ = 0;
};

}  // namespace blackthorn
