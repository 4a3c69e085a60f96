// What the command line asks of a simulation.
#pragma once

#include <atomic>
#include <functional>

#include "loader/catalogue.hpp"

namespace blackthorn {

enum class Goal : std::uint8_t { run, check, print_schedule };

struct RunRequest {
  Goal goal = Goal::run;
  std::filesystem::path parameter_file;
  std::vector<std::string> overrides;  // the text after each --set
  ThornSearch search;
  bool overwrite = false;
  bool poison = false;
  bool show_warnings = true;
  int planned_ranks = 1;                            // for a check, which has one process
  const std::atomic<bool>* is_signalled = nullptr;  // stops the run cleanly at the end of a step
};

// The declarations of Cactus and Driver, which are always active.
std::vector<ccl::Thorn> builtin_thorns();

}  // namespace blackthorn
