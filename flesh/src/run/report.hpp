// What the flesh tells the user before and after a run.
#pragma once

#include "run/grid_driver.hpp"

namespace blackthorn {

std::string format_bytes(double bytes);

// The grid, the step and the memory.
std::string describe_plan(const World& world, const RunPlan& plan, double bytes_per_rank);

// "blow-up at t = ...: cause", or the findings.
std::string describe_failure(const Failure& failure);

struct Outcome {
  ExitStatus status;
  std::string message;
  double evolution_seconds;
};

// Replaces summary.json in one move. Throws, naming the file, if it cannot.
void write_summary(const std::filesystem::path& directory, const World& world, const RunPlan& plan, Executor& executor,
                   const Outcome& outcome);

}  // namespace blackthorn
