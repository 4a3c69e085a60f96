#include <blackthorn/errors.hpp>
#include <iostream>

#include "cli/available_thorns.hpp"
#include "cli/options.hpp"

namespace blackthorn::cli {

int thorns_command(const Arguments& arguments) {
  ThornSearch search;
  Options options("usage: blackthorn thorns [OPTION...]\n\nLists the thorns. Cactus and Driver are always active.");
  options.thorn_search(search);
  if (const Arguments operands = options.parse(arguments); !operands.empty()) {
    throw InputError("'thorns' takes no names; did you mean 'blackthorn describe " + operands.front() + "'?");
  }
  std::cout << describe::thorn_table(AvailableThorns(search).all());
  return 0;
}

int describe_command(const Arguments& arguments) {
  ThornSearch search;
  bool wants_reference = false;
  Options options(
      "usage: blackthorn describe Thorn[::name] [OPTION...]\n"
      "       blackthorn describe --reference [OPTION...]\n\n"
      "Explains a thorn, a parameter or a variable. A name without its thorn is looked for in all of them.");
  options.flag("reference", wants_reference, "Print every thorn's parameters as a Markdown page");
  options.thorn_search(search);
  const Arguments names = options.parse(arguments);
  if (wants_reference && !names.empty()) throw InputError("--reference covers every thorn, and takes no name");
  const AvailableThorns thorns(search);
  std::cout << (wants_reference ? describe::reference(thorns.all())
                                : describe::by_name(only_one(names, "name"), thorns.all()));
  return 0;
}

}  // namespace blackthorn::cli
