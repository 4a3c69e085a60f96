// Which of a test.ccl's settings hold for a test and a file.
#pragma once

#include "ccl/test_settings.hpp"

namespace blackthorn::suites {

struct Tolerance {
  double absolute = 1e-12, relative = 1e-12;
};

void check_patterns(const ccl::SuiteSettings& settings, Findings& findings);

// A test's rules override the suite's, a rule with a pattern one without, and a later rule an earlier one.
Tolerance tolerance_for(const ccl::SuiteSettings& settings, std::string_view test, const std::string& file_name);

std::optional<int> ranks_for(const ccl::SuiteSettings& settings, std::string_view test);

}  // namespace blackthorn::suites
