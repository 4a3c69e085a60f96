// A command's options, and its --help.
#pragma once

#include <boost/program_options/options_description.hpp>
#include <boost/program_options/value_semantic.hpp>

#include "cli/commands.hpp"
#include "loader/catalogue.hpp"

namespace blackthorn::cli {

// Thrown once --help has been answered; the status is 0.
struct HelpShown {};
// Thrown once errors in the input have been printed; the status is 2.
struct Refused {};

class Options {
 public:
  // `usage` is what --help prints before the options.
  explicit Options(std::string usage);

  // Each takes a name such as "set" or "list-thorns,T", and a target that must outlive the call of parse.
  void flag(const char* name, bool& target, const char* help);
  void value(const char* name, const char* placeholder, std::string& target, const char* help);
  void value(const char* name, const char* placeholder, int& target, const char* help);
  void repeatable(const char* name, const char* placeholder, Arguments& target, const char* help);
  // --thorn-path and --config
  void thorn_search(ThornSearch& target);

  // Gives the arguments that are not options. Throws InputError, or HelpShown.
  Arguments parse(const Arguments& arguments) const;

 private:
  std::string usage_;
  boost::program_options::options_description options_;
};

// Throws InputError unless there is exactly one. `what` is such as "parameter file".
const std::string& only_one(const Arguments& operands, std::string_view what);

// Prints the findings, and gives whether there was an error among them.
bool report(const Findings& findings);

}  // namespace blackthorn::cli
