#include <fmt/format.h>

#include <blackthorn/errors.hpp>
#include <iostream>

#include "cli/options.hpp"
#include "compose/compose.hpp"

namespace blackthorn::cli {

int compose_command(const Arguments& arguments) {
  std::string output;
  Arguments sources, thorn_paths;
  Options options(
      "usage: blackthorn compose LIST.th --output DIR [OPTION...]\n\n"
      "Makes a configuration for --config: finds the thorns of a list, checks that they need no others, builds those\n"
      "that are given as source, and records what went in.");
  options.value("output", "DIR", output, "The configuration's folder; an earlier one there is replaced");
  options.repeatable("source", "DIR", sources, "A thorn's source, or a folder of thorns or of arrangements");
  options.repeatable("thorn-path", "DIR", thorn_paths, "A folder of built thorns");
  const std::string list = only_one(options.parse(arguments), "thorn list");
  if (output.empty()) throw InputError("name the configuration's folder with --output DIR");

  Findings findings;
  const auto count = compose::make_configuration(
      {list, output, {sources.begin(), sources.end()}, {thorn_paths.begin(), thorn_paths.end()}}, findings);
  if (report(findings)) throw Refused{};
  std::cout << fmt::format("The configuration in {} has {} thorn{}. Use it with --config.\n", output, count,
                           count == 1 ? "" : "s");
  return 0;
}

}  // namespace blackthorn::cli
