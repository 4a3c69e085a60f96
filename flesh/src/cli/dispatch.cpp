#include <blackthorn/errors.hpp>
#include <boost/program_options/errors.hpp>
#include <iostream>

#include "cli/commands.hpp"

namespace blackthorn::cli {

namespace {

struct Command {
  std::string_view name, summary;
  int (*function)(const Arguments&);
};

constexpr Command commands[] = {
    {"run", "Run a parameter file; the default", run_command},
    {"check", "Make every check that a run would, and print the grid, the step and the memory", check_command},
    {"schedule", "Print the ordered schedule, with the syncs that it implies", schedule_command},
    {"test", "Run test suites", test_command},
};

int run_named_command(Arguments arguments) {
  for (const Command& command : commands)
    if (!arguments.empty() && arguments[0] == command.name) {
      arguments.erase(arguments.begin());
      return command.function(arguments);
    }
  return run_command(arguments);
}

}  // namespace

int dispatch(Arguments arguments) {
  const auto fail = [](const std::exception& error, int status) {
    std::cerr << "error: " << error.what() << '\n';
    return status;
  };
  try {
    return run_named_command(std::move(arguments));
  } catch (const boost::program_options::error& error) {
    return fail(error, 2);
  } catch (const InputError& error) {
    return fail(error, 2);
  } catch (const std::exception& error) {
    return fail(error, 1);
  }
}

}  // namespace blackthorn::cli
