// Compares two files of ASCII output, number by number.
#pragma once

#include <filesystem>

#include "suites/tolerances.hpp"

namespace blackthorn::suites {

struct Comparison {
  std::size_t numbers = 0;
  std::vector<std::string> failures;  // each starts with the expected file's name
};

// Blank lines and comments do not count. A number that is not finite fails, in either file.
Comparison compare_files(const std::filesystem::path& expected, const std::filesystem::path& actual,
                         Tolerance tolerance);

}  // namespace blackthorn::suites
