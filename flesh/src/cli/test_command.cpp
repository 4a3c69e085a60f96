#include <fmt/core.h>

#include <boost/program_options.hpp>
#include <iostream>

#include "cli/commands.hpp"
#include "suites/runner.hpp"

namespace blackthorn::cli {

int test_command(const Arguments& arguments) {
  namespace po = boost::program_options;
  suites::Launch launch;
  bool update = false;
  std::string suites_folder, configuration;
  std::vector<std::string> thorns, thorn_paths;
  po::options_description options("Options"), all;
  auto add = options.add_options();
  add("ranks", po::value(&launch.ranks)->value_name("N"), "Run each test on N ranks, unless its test.ccl has NPROCS");
  add("launcher", po::value(&launch.launcher)->value_name("PROGRAM"), "Start ranks with PROGRAM -n N, and not mpirun");
  add("poison", po::bool_switch(&launch.poison), "Run in poison mode");
  add("update", po::bool_switch(&update), "Rewrite the expected output");
  add("suites", po::value(&suites_folder)->value_name("DIR"), "Take the suites from DIR/<Thorn>/");
  add("thorn-path", po::value(&thorn_paths)->value_name("DIR"), "Also look for built thorns in DIR");
  add("config", po::value(&configuration)->value_name("DIR"), "Use only the thorns of a configuration");
  add("help,h", "Print this help");
  all.add(options).add_options()("thorn", po::value(&thorns));
  po::variables_map values;
  po::store(po::command_line_parser(arguments)
                .options(all)
                .positional(po::positional_options_description().add("thorn", -1))
                .run(),
            values);
  po::notify(values);
  if (values.count("help") > 0) {
    std::cout << "usage: blackthorn test [OPTIONS] [THORN...]\n\nRuns the test suites of these thorns, or of all.\n\n"
              << options;
    return 0;
  }
  launch.search.thorn_paths.assign(thorn_paths.begin(), thorn_paths.end());
  if (values.count("config") > 0) launch.search.configuration = configuration;

  Findings findings;
  if (launch.ranks < 1 || launch.ranks > ccl::max_test_ranks) {
    findings.error({}, fmt::format("--ranks must be from 1 to {}, not {}", ccl::max_test_ranks, launch.ranks));
  }
  const auto found = values.count("suites") > 0 ? suites::find_suites_in(thorns, suites_folder, findings)
                                                : suites::find_suites(thorns, launch.search, findings);
  std::cerr << findings.text();
  if (findings.has_errors()) return 2;
  return suites::run_suites(found, launch, update ? suites::Purpose::update : suites::Purpose::compare, std::cout) ? 0
                                                                                                                   : 1;
}

}  // namespace blackthorn::cli
