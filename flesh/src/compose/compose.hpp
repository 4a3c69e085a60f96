// Makes a configuration: a folder with a copy of each thorn in a list, and a record of where it came from.
#pragma once

#include <filesystem>
#include <vector>

#include "text/findings.hpp"

namespace blackthorn::compose {

struct Request {
  std::filesystem::path list, output;
  std::vector<std::filesystem::path> sources;      // these come first
  std::vector<std::filesystem::path> thorn_paths;  // then these, and then the shipped thorns
};

// The number of thorns. If `findings` has errors nothing was written. It throws if a build fails, and an earlier
// configuration in that folder then stays as it was.
std::size_t make_configuration(Request request, Findings& findings);

}  // namespace blackthorn::compose
