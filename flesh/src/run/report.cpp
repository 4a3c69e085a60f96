#include "run/report.hpp"

#include <fmt/format.h>

#include <cerrno>
#include <cstring>
#include <fstream>
#include <nlohmann/json.hpp>

#include "grid/memory.hpp"
#include "refinement/description.hpp"

namespace blackthorn {

namespace {

const char* status_name(ExitStatus status) {
  if (status == ExitStatus::done) return "finished";
  if (status == ExitStatus::blow_up) return "blow-up";
  return status == ExitStatus::interrupted ? "interrupted" : "failed";
}

std::string describe_axis(const Grid& grid, int axis) {
  const Axis& line = grid.axes[axis];
  const char* faces = grid.is_periodic(axis) ? ", periodic" : grid.is_reflected(axis) ? ", reflected about 0" : "";
  if (grid.is_rotated(axis))
    faces = grid.is_rotated(1) ? ", with a quarter turn about z" : ", with a half turn about z";
  return fmt::format("  {}       {:.6g} to {:.6g} in steps of {:.6g}{}\n", "xyz"[axis],
                     line.coordinate(grid.all().begin[axis]), line.coordinate(grid.all().end[axis] - 1), line.spacing,
                     faces);
}

// What the run warned of before it was recovered still holds for its results. Whoever opens the directory sets the
// summary aside, so that a run that is killed leaves none.
std::vector<std::string> with_earlier_warnings(const std::filesystem::path& directory,
                                               const std::vector<std::string>& own) {
  std::vector<std::string> all;
  const auto earlier = nlohmann::json::parse(std::ifstream(directory / ".summary.earlier.json"), nullptr, false);
  if (earlier.contains("warnings"))
    for (const auto& text : earlier["warnings"])
      if (text.is_string()) all.push_back(text);
  for (const std::string& text : own)
    if (std::ranges::count(all, text) == 0) all.push_back(text);
  return all;
}

}  // namespace

std::string describe_plan(const World& world, const RunPlan& plan, const Hierarchy& hierarchy, double bytes_per_rank) {
  const Grid& grid = world.grid;
  const Decomposition& part = world.decomposition;
  std::string text =
      fmt::format("Grid      {} x {} x {} points, {} in the interior, ghost width {}\n", grid.axes[0].points,
                  grid.axes[1].points, grid.axes[2].points, grid.interior().size(), grid.ghost_width);
  for (int axis = 0; axis < 3; ++axis) text += describe_axis(grid, axis);
  if (hierarchy.geometry().max_levels() > 1) text += describe_levels(hierarchy, world.clock.time_step);
  text += fmt::format("Step      {:.6g}", world.clock.time_step);
  if (const auto last = plan.info.last_iteration)
    text += fmt::format(", {} times, to t = {:.6g}", *last, world.clock.initial_time + *last * world.clock.time_step);
  text += fmt::format("\nRanks     {} ({} x {} x {}), each with {} thread{}\n", part.ranks(), part.parts(0),
                      part.parts(1), part.parts(2), plan.info.threads, plan.info.threads == 1 ? "" : "s");
  return text + fmt::format("Memory    about {} on each rank\n", format_bytes(bytes_per_rank));
}

std::string describe_failure(const Failure& failure) {
  std::string text = failure.message;
  if (failure.status == ExitStatus::blow_up)
    text = fmt::format("blow-up at t = {:.8g}: {}", failure.time, text);
  else if (text.find("error: ") == std::string::npos)
    text = "error: " + text;
  if (text.ends_with('\n')) text.pop_back();
  return text;
}

void write_summary(const std::filesystem::path& directory, const World& world, const RunPlan& plan,
                   const Hierarchy& hierarchy, Executor& executor, const Outcome& outcome) {
  nlohmann::ordered_json summary;
  summary["status"] = status_name(outcome.status);
  if (!outcome.message.empty()) summary["message"] = outcome.message;
  summary["iteration"] = world.clock.iteration;
  summary["first_iteration"] = plan.resume_after.value_or(0);
  summary["time"] = world.clock.time();
  summary["evolution_seconds"] = outcome.evolution_seconds;
  summary["grid_points"] = hierarchy.points();
  summary["levels"] = hierarchy.count();
  summary["point_steps"] = outcome.point_steps;
  summary["ranks"] = world.ranks.size();
  summary["threads"] = plan.info.threads;
  summary["ghost_messages"] = world.traffic.messages;
  summary["ghost_bytes"] = world.traffic.bytes;
  summary["warnings"] = plan.resume_after ? with_earlier_warnings(directory, world.warnings) : world.warnings;
  auto& scalars = summary["scalars"] = nlohmann::ordered_json::object();
  for (int id = 0; id < world.variables.count(); ++id) {
    const VariableInfo& info = world.variables[{id}].info;
    if (info.kind != VariableKind::scalar || !executor.scheduler().validity({id}).interior) continue;
    const double value = executor.values().as_reals({id})[0];
    if (info.is_integer)
      scalars[info.full_name()] = static_cast<Int>(value);
    else
      scalars[info.full_name()] = value;
  }

  // It may have been deleted since the last output. If it cannot be made, the writing says why.
  std::error_code ignored;
  std::filesystem::create_directories(directory, ignored);
  const auto file = directory / "summary.json", draft = directory / "summary.json.tmp";
  std::ofstream out(draft);
  out << summary.dump(2, ' ', false, nlohmann::json::error_handler_t::replace) << '\n';
  out.close();
  if (out && std::rename(draft.c_str(), file.c_str()) == 0) return;
  const std::string cause = std::strerror(errno);
  std::remove(draft.c_str());
  throw std::runtime_error(fmt::format("cannot write {}: {}", file.string(), cause));
}

}  // namespace blackthorn
