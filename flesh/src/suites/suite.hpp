// Finds test suites, and reads what they hold.
#pragma once

#include <filesystem>

#include "ccl/test_settings.hpp"
#include "loader/catalogue.hpp"

namespace blackthorn::suites {

struct Suite {
  std::string thorn;
  std::filesystem::path folder;
  std::vector<std::string> tests;  // NAME for each NAME.par, sorted
  ccl::SuiteSettings settings;
};

// The suites that lie beside the thorns' modules. No names means every thorn that has one.
std::vector<Suite> find_suites(const std::vector<std::string>& thorns, const ThornSearch& search, Findings& findings);
// The same for suites in folder/<Thorn>/.
std::vector<Suite> find_suites_in(const std::vector<std::string>& thorns, const std::filesystem::path& folder,
                                  Findings& findings);

// Sorted, relative to the folder, and without hidden files. Empty if there is no such folder.
std::vector<std::filesystem::path> files_under(const std::filesystem::path& folder);

}  // namespace blackthorn::suites
