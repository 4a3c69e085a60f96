// Finds the thorns of a thorn list, and checks that they need no others.
#pragma once

#include "ccl/thorn.hpp"
#include "compose/compose.hpp"

namespace blackthorn::compose {

struct ListedThorn {
  ccl::Thorn declarations;
  Location where;                // in the list
  std::filesystem::path source;  // the folder to build it from; empty if it is built already
  std::filesystem::path module;
};

// `root` may be a thorn, hold thorns, or hold arrangements of thorns.
std::vector<std::filesystem::path> thorn_folders_under(const std::filesystem::path& root);

std::vector<ListedThorn> select_thorns(const std::vector<ccl::Name>& names, const Request& request, Findings& findings);

}  // namespace blackthorn::compose
