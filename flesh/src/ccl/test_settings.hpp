// Reads a test suite's test.ccl.
#pragma once

#include "ccl/thorn.hpp"
#include "text/source.hpp"

namespace blackthorn::ccl {

inline constexpr int max_test_ranks = 4096;

struct ToleranceRule {
  double value = 0;
  Name file_pattern;  // a regular expression; empty for every file
};

struct TestSettings {
  std::vector<ToleranceRule> absolute, relative;
  std::optional<int> ranks;
};

struct SuiteSettings {
  struct Test {
    Name name;
    TestSettings settings;
  };
  std::vector<std::string> extensions;
  TestSettings common;
  std::vector<Test> tests;
};

// Holds what could be read, if there were errors.
SuiteSettings parse_suite_settings(const Source& source, Findings& findings);

}  // namespace blackthorn::ccl
