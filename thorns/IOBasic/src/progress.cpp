#include "progress.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>

namespace IOBasic {
namespace {

int terminal_columns() {
  winsize size{};
  return ::ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

}  // namespace

std::string format_duration(std::optional<double> seconds) {
  if (!seconds) return "-";
  const long long whole = std::llround(*seconds);
  return fmt::format("{}:{:02}:{:02}", whole / 3600, whole / 60 % 60, whole % 60);
}

std::string format_speed(std::optional<double> speed) { return speed ? fmt::format("{:.4g}", *speed) : "-"; }

bool output_is_terminal() {
  // Open MPI gives each rank a pseudo-terminal, even if its own output goes to a file.
  if (std::getenv("OMPI_COMM_WORLD_SIZE")) return false;
  const char* kind = std::getenv("TERM");
  return ::isatty(STDOUT_FILENO) == 1 && (!kind || std::string_view(kind) != "dumb");
}

void draw_bar(const Progress& progress) {
  const int room = terminal_columns() - 1;
  std::string line = fmt::format("t = {:<9.6g} {} per hour", progress.time, format_speed(progress.speed));
  if (progress.fraction) {
    const int width = std::clamp(room - 56, 5, 40);
    const int filled = static_cast<int>(*progress.fraction * width);
    line = fmt::format("[{:<{}}] {:3}%  {}  {} left", std::string(filled, '#'), width,
                       static_cast<int>(100 * *progress.fraction), line, format_duration(progress.seconds_left));
  }
  constexpr const char* erase_rest_of_line = "\033[K";
  std::printf("%.*s%s\r", room, line.c_str(), erase_rest_of_line);
  std::fflush(stdout);
  // This waits in the buffer for the next output.
  std::fputs(erase_rest_of_line, stdout);
}

}  // namespace IOBasic
