#include <boost/program_options.hpp>
#include <iostream>

#include "cli/commands.hpp"
#include "cli/process.hpp"
#include "run/run.hpp"

namespace blackthorn::cli {

namespace {

RunRequest read_request(const Arguments& arguments, Goal goal) {
  namespace po = boost::program_options;
  RunRequest request;
  request.goal = goal;
  std::string file, configuration;
  std::vector<std::string> thorn_paths;
  po::options_description options;
  auto add = options.add_options();
  add("file", po::value(&file)->required());
  add("set", po::value(&request.overrides));
  add("overwrite", po::bool_switch(&request.overwrite));
  add("poison", po::bool_switch(&request.poison));
  add("thorn-path", po::value(&thorn_paths));
  add("config", po::value(&configuration));
  if (goal != Goal::run) add("ranks", po::value(&request.planned_ranks));
  po::variables_map values;
  po::store(po::command_line_parser(arguments)
                .options(options)
                .positional(po::positional_options_description().add("file", 1))
                .run(),
            values);
  po::notify(values);

  request.parameter_file = file;
  request.search.thorn_paths.assign(thorn_paths.begin(), thorn_paths.end());
  if (!configuration.empty()) request.search.configuration = configuration;
  return request;
}

int examine(const Arguments& arguments, Goal goal) {
  return static_cast<int>(simulate(read_request(arguments, goal), Ranks(), std::cout, std::cerr));
}

}  // namespace

int run_command(const Arguments& arguments) {
  RunRequest request = read_request(arguments, Goal::run);
  request.is_signalled = &catch_stop_signals();
  const MpiSession session;
  return static_cast<int>(simulate(request, Ranks(MPI_COMM_WORLD), std::cout, std::cerr));
}

int check_command(const Arguments& arguments) { return examine(arguments, Goal::check); }

int schedule_command(const Arguments& arguments) { return examine(arguments, Goal::print_schedule); }

}  // namespace blackthorn::cli
