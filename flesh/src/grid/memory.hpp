// How much memory there is, and whether a run fits.
#pragma once

#include <filesystem>
#include <optional>
#include <string>

namespace blackthorn {

// "2.39 GB"
std::string format_bytes(double bytes);

// The tightest limit of the process's control groups, of version 1 or 2, under a root of the file system.
std::optional<double> control_group_limit(const std::filesystem::path& root = "/");

// Why the ranks of this machine cannot each have so much, as the end of "the grid needs ...". Nothing if they can.
std::optional<std::string> memory_shortage(double bytes_per_rank, int ranks_on_node);

}  // namespace blackthorn
