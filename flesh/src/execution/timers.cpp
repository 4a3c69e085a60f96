#include "execution/timers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

namespace blackthorn {

std::string Timers::table(double run_seconds) const {
  std::vector<std::pair<std::string, Timer>> rows(timers_.begin(), timers_.end());
  // Start-up routines would fill the table with zeros.
  std::erase_if(rows, [&](const auto& row) { return row.second.seconds < 1e-4 * run_seconds; });
  std::ranges::stable_sort(rows, std::greater{}, [](const auto& row) { return row.second.seconds; });

  std::string text =
      fmt::format("{:<48} {:>9} {:>10} {:>7}\n", "Time per routine, on the first rank", "calls", "seconds", "share");
  const auto add_row = [&](const std::string& name, const std::string& calls, double seconds) {
    text += fmt::format("{:<48} {:>9} {:>10.3f} {:>6.1f}%\n", name, calls, seconds, 100 * seconds / run_seconds);
  };
  double rest = run_seconds;
  for (const auto& [name, timer] : rows) {
    add_row(name, std::to_string(timer.calls), timer.seconds);
    rest -= timer.seconds;
  }
  add_row("everything else", "", std::max(rest, 0.0));
  add_row("total", "", run_seconds);
  return text;
}

}  // namespace blackthorn
