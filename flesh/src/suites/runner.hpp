// Runs test suites, and checks or rewrites their expected output.
#pragma once

#include <iosfwd>

#include "suites/suite.hpp"
#include "suites/trial.hpp"

namespace blackthorn::suites {

enum class Purpose : std::uint8_t { compare, update };

// Prints a line for each test, and the reasons for each failure. False if a test failed, or if there was none.
bool run_suites(const std::vector<Suite>& suites, const Launch& launch, Purpose purpose, std::ostream& out);

}  // namespace blackthorn::suites
