// How far a run has come, and how that is shown.
#pragma once

#include <optional>
#include <string>

namespace IOBasic {

struct Progress {
  double time = 0;
  std::optional<double> fraction;      // of the whole run
  std::optional<double> speed;         // time per hour
  std::optional<double> seconds_left;  // at that speed
};

// "1:02:03", or "-" if it is not known.
std::string format_duration(std::optional<double> seconds);
std::string format_speed(std::optional<double> speed);

bool output_is_terminal();
// The next line of standard output, whoever writes it, takes the bar's place.
void draw_bar(const Progress& progress);

}  // namespace IOBasic
