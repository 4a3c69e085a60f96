#include "grid/memory.hpp"

#include <fmt/format.h>
#include <sys/resource.h>
#include <unistd.h>

#include <array>
#include <fstream>

namespace blackthorn {

namespace {

// What the program, its libraries, MPI and the threads' stacks map besides the grid.
constexpr double program_bytes = 400e6;

std::optional<double> process_limit(int resource) {
  rlimit limit{};
  if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return std::nullopt;
  return static_cast<double>(limit.rlim_cur);
}

}  // namespace

std::string format_bytes(double bytes) {
  constexpr std::array units{"kB", "MB", "GB", "TB", "PB", "EB"};
  std::size_t unit = 0;
  for (bytes /= 1000; bytes >= 999.5 && unit + 1 < units.size(); bytes /= 1000) ++unit;
  return fmt::format("{:.3g} {}", bytes, units[unit]);
}

std::optional<double> control_group_limit(const std::filesystem::path& root) {
  std::optional<double> tightest;
  std::ifstream groups(root / "proc/self/cgroup");
  // Each line is number:controllers:group, and version 2 names no controllers.
  for (std::string number, controllers, group;
       std::getline(groups, number, ':') && std::getline(groups, controllers, ':') && std::getline(groups, group);) {
    const bool is_version_2 = controllers.empty();
    if (!is_version_2 && (',' + controllers + ',').find(",memory,") == std::string::npos) continue;
    const std::filesystem::path mount = root / "sys/fs/cgroup" / controllers;
    // A batch system sets its limit on the process's group or on one above it.
    for (auto folder = std::filesystem::path(group).relative_path();; folder = folder.parent_path()) {
      const auto file = mount / folder / (is_version_2 ? "memory.max" : "memory.limit_in_bytes");
      if (double limit = 0; std::ifstream(file) >> limit) tightest = std::min(limit, tightest.value_or(limit));
      if (folder.empty()) break;
    }
  }
  return tightest;
}

std::optional<std::string> memory_shortage(double bytes_per_rank, int ranks_on_node) {
  for (const auto& [resource, flag] : {std::pair{RLIMIT_AS, 'v'}, {RLIMIT_DATA, 'd'}})
    if (const auto limit = process_limit(resource); limit && bytes_per_rank + program_bytes > *limit)
      return fmt::format(
          "about {} of memory on each rank, and the program {} more, but each process is limited to {} (ulimit -{}); "
          "raise the limit, or use fewer points or more ranks",
          format_bytes(bytes_per_rank), format_bytes(program_bytes), format_bytes(*limit), flag);

  const double needed = bytes_per_rank * ranks_on_node;
  const double machine = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  const double allowed = std::min(machine, control_group_limit().value_or(machine));
  if (needed <= allowed) return std::nullopt;
  return fmt::format("about {} of memory on this machine, {} {}; use fewer points or more nodes", format_bytes(needed),
                     allowed < machine ? "where the job's control group allows" : "which has", format_bytes(allowed));
}

}  // namespace blackthorn
