// Fetches the next patch's memory a few cache lines at a time, while a kernel computes on this one.
//
// A kernel with dozens of fields has more streams than a processor follows by itself. Asking for all of them at each
// point does not help either: the requests come in bursts that overflow the processor's queue.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>

namespace blackthorn {

class Lookahead {
 public:
  struct Range {
    const double *begin, *end;
  };

  // The ranges are also cut into streams as long as the shortest.
  explicit Lookahead(std::span<const Range> ranges = {}) : ranges_(ranges) {
    if (ranges.empty()) return;
    const auto size = [](const Range& range) { return range.end - range.begin; };
    length_ = std::max(line, size(std::ranges::min(ranges, {}, size)));
    for (const Range& range : ranges)
      for (std::ptrdiff_t done = 0; done < size(range) && count_ < capacity; done += length_)
        streams_[count_++] = done == 0 ? range.begin : range.begin + std::min(done, size(range) - length_);
    std::fill_n(streams_.begin() + count_, most_lines, ranges.front().begin);
  }

  // Of the whole patch.
  std::ptrdiff_t lines() const { return length_ / line * count_; }

  // With AVX-512 a kernel waits for memory, which answers fastest if the fields take turns (Zen 5). With AVX2 it is
  // bound by its instructions, and one field after another takes fewer (Zen 3).
  template <int Lines> void fetch() {
#ifdef __AVX512F__
    fetch_in_turns<Lines>();
#else
    fetch_in_order<Lines>();
#endif
  }

 private:
  static constexpr std::ptrdiff_t line = 8, capacity = 384, most_lines = 16;
  static constexpr int into_level_2 = 2;

  template <int Lines> void fetch_in_turns() {
    if constexpr (Lines > most_lines) {
      fetch_in_turns<most_lines>();
      fetch_in_turns<Lines - most_lines>();
    } else if (done_ < length_) {
#pragma GCC unroll 16
      for (int n = 0; n < Lines; ++n) __builtin_prefetch(streams_[next_ + n] + done_, 0, into_level_2);
      next_ += Lines;
      if (next_ < count_) return;
      next_ = 0;
      done_ += line;
    }
  }

  template <int Lines> void fetch_in_order() {
    if (current_.begin >= current_.end) [[unlikely]] {
      if (ranges_.empty()) return;
      current_ = ranges_.front();
      ranges_ = ranges_.subspan(1);
    }
#pragma GCC unroll 16
    for (int n = 0; n < Lines; ++n) __builtin_prefetch(current_.begin + n * line, 0, into_level_2);
    current_.begin += Lines * line;
  }

  std::span<const Range> ranges_;
  Range current_{};
  std::ptrdiff_t count_ = 0, length_ = 0;
  std::ptrdiff_t next_ = 0, done_ = 0;  // the stream whose turn it is, and how far each has come
  std::array<const double*, capacity + most_lines> streams_;
};

}  // namespace blackthorn
