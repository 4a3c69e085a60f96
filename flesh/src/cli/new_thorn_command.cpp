#include <fmt/format.h>

#include <iostream>

#include "cli/options.hpp"
#include "compose/new_thorn.hpp"

namespace blackthorn::cli {

namespace {

// As the user would have to type it.
std::string shell_word(const std::string& text) {
  constexpr std::string_view plain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-./";
  if (text.find_first_not_of(plain) == std::string::npos) return text;
  std::string quoted = "'";
  for (const char c : text) quoted += c == '\'' ? std::string("'\\''") : std::string(1, c);
  return quoted + "'";
}

}  // namespace

int new_thorn_command(const Arguments& arguments) {
  std::string folder;
  Options options(
      "usage: blackthorn new-thorn NAME [--output DIR]\n\n"
      "Writes a small working thorn, with an example, a test suite and its CMake project.");
  options.value("output", "DIR", folder, "A new or empty folder; the default is NAME");
  const std::string name = only_one(options.parse(arguments), "thorn name");
  if (folder.empty()) folder = name;

  Findings findings;
  compose::write_new_thorn(name, folder, findings);
  if (report(findings)) throw Refused{};
  std::cout << fmt::format(
      "Wrote the thorn {0}. To build, run and test it:\n\n"
      "  cmake -S {1} -B {1}/build && cmake --build {1}/build\n"
      "  blackthorn run {1}/example.par --thorn-path {1}/build\n"
      "  blackthorn test {0} --thorn-path {1}/build\n",
      name, shell_word(folder));
  return 0;
}

}  // namespace blackthorn::cli
