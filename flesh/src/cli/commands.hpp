// The commands of the blackthorn program. Each takes the arguments after its name, and returns the exit status.
#pragma once

#include <string>
#include <vector>

namespace blackthorn::cli {

using Arguments = std::vector<std::string>;

int run_command(const Arguments& arguments);
int check_command(const Arguments& arguments);
int schedule_command(const Arguments& arguments);
int translate_command(const Arguments& arguments);
int test_command(const Arguments& arguments);
int thorns_command(const Arguments& arguments);
int describe_command(const Arguments& arguments);
int compose_command(const Arguments& arguments);
int new_thorn_command(const Arguments& arguments);

// Picks the command, and turns any exception into a message and a status.
int dispatch(Arguments arguments);

}  // namespace blackthorn::cli
