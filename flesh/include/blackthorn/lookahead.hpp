// Fetches the next patch's memory a few cache lines at a time, while a kernel computes on this one.
//
// A kernel with dozens of fields has more streams than a processor follows by itself. Asking for all of them at each
// point does not help either: the requests come in bursts that overflow the processor's queue.
#pragma once

#include <span>

namespace blackthorn {

class Lookahead {
 public:
  struct Range {
    const double *begin, *end;
  };

  explicit Lookahead(std::span<const Range> ranges = {}) : ranges_(ranges) {}

  template <int Lines> void fetch() {
    if (current_.begin >= current_.end) [[unlikely]] {
      if (ranges_.empty()) return;
      current_ = ranges_.front();
      ranges_ = ranges_.subspan(1);
    }
#pragma GCC unroll 16
    for (int n = 0; n < Lines; ++n) __builtin_prefetch(current_.begin + n * line, 0, into_level_2);
    current_.begin += Lines * line;
  }

 private:
  static constexpr int line = 8, into_level_2 = 2;

  std::span<const Range> ranges_;
  Range current_{};
};

}  // namespace blackthorn
