#include <fmt/format.h>

#include <iostream>

#include "cli/options.hpp"
#include "suites/runner.hpp"

namespace blackthorn::cli {

int test_command(const Arguments& arguments) {
  suites::Launch launch;
  bool update = false;
  std::string suites_folder;
  Options options("usage: blackthorn test [Thorn...] [OPTION...]\n\nRuns the test suites of these thorns, or of all.");
  options.value("ranks", "N", launch.ranks, "Run each test on N ranks, unless its test.ccl has NPROCS");
  options.value("launcher", "PROGRAM", launch.launcher, "Start ranks with PROGRAM -n N, and not mpirun");
  options.flag("poison", launch.poison, "Run in poison mode");
  options.flag("update", update, "Rewrite the expected output");
  options.value("suites", "DIR", suites_folder, "Take the suites from DIR/<Thorn>/");
  options.thorn_search(launch.search);
  const Arguments thorns = options.parse(arguments);

  Findings findings;
  if (launch.ranks < 1 || launch.ranks > ccl::max_test_ranks) {
    findings.error({}, fmt::format("--ranks must be from 1 to {}, not {}", ccl::max_test_ranks, launch.ranks));
  }
  const auto found = suites_folder.empty() ? suites::find_suites(thorns, launch.search, findings)
                                           : suites::find_suites_in(thorns, suites_folder, findings);
  if (report(findings)) return 2;
  const auto purpose = update ? suites::Purpose::update : suites::Purpose::compare;
  return suites::run_suites(found, launch, purpose, std::cout) ? 0 : 1;
}

}  // namespace blackthorn::cli
