#include <fmt/format.h>

#include "describe/facts.hpp"
#include "text/names.hpp"

namespace blackthorn::describe {

namespace {

constexpr std::string_view introduction = R"(# Parameters

`blackthorn describe --reference` writes this page from the thorns' `param.ccl` files.

A parameter's prefix is its thorn or that thorn's implementation. `name[3]` is an array with the indices 0 to 2. In a
range, `*` is unbounded and a parenthesis excludes its end. A string must match one of its regular expressions. A
steerable parameter may change when a run is recovered from a checkpoint.

)";

// Keeps text on one line of a table, and puts a backslash before each of `special`.
std::string escaped(std::string_view text, std::string_view special) {
  std::string result;
  for (const char c : text) {
    if (special.find(c) != std::string_view::npos) result += '\\';
    result += c == '\n' ? ' ' : c;
  }
  return result;
}

std::string prose(std::string_view text) { return escaped(text, "\\|*<`[$~"); }

std::string code(std::string_view text) {
  const bool has_backtick = text.find('`') != std::string_view::npos;
  return has_backtick ? "`` " + escaped(text, "|") + " ``" : '`' + escaped(text, "|") + '`';
}

std::string reference_row(const ccl::Thorn& owner, const ccl::Parameter& parameter, Thorns thorns) {
  std::vector<std::string> lines{prose(parameter.description)};
  for (const Choice& choice : choices(owner, parameter, thorns)) {
    lines.push_back(code(choice.values) + (choice.description.empty() ? "" : " " + prose(choice.description)) +
                    (choice.added_by.empty() ? "" : " (needs " + choice.added_by + ")"));
  }
  if (!parameter.in_use_text.empty()) lines.push_back("In use if " + code(parameter.in_use_text));
  return fmt::format("| {} | {} | {} | {} |\n", code(declared_name(parameter)), type_and_steering(parameter),
                     code(default_value(parameter)), join(lines, "<br>"));
}

}  // namespace

std::string reference(Thorns thorns) {
  std::vector<std::string> links;
  std::string sections;
  for (const ccl::Thorn* thorn : thorns) {
    if (thorn->parameters.empty()) continue;
    links.push_back(fmt::format("[{}](#{})", thorn->name, lower_case(thorn->name)));
    sections += fmt::format("\n## {}\n\n", thorn->name);
    if (!same_name(thorn->name, thorn->implementation)) {
      sections += fmt::format("Implements {}.\n\n", code(thorn->implementation));
    }
    sections += "| Name | Type | Default | Meaning and values |\n|---|---|---|---|\n";
    for (const ccl::Parameter& parameter : thorn->parameters) sections += reference_row(*thorn, parameter, thorns);
  }
  return fmt::format("{}{}\n{}", introduction, join(links, ",\n"), sections);
}

}  // namespace blackthorn::describe
