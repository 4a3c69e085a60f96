#include "generator/parameter_code.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "generator/cpp_text.hpp"
#include "text/names.hpp"

namespace blackthorn::generator {

namespace {

// The shared parameter as its user sees it: under the local name, and with the user's own extension.
std::optional<ccl::Parameter> as_seen_by_user(const ccl::SharedParameter& shared, Neighbourhood& neighbourhood,
                                              Findings& findings) {
  const auto* owner = neighbourhood.implementer({shared.implementation, shared.where}, findings);
  if (!owner) return {};
  std::vector<std::string> known;
  for (auto parameter : owner->declarations.value().parameters) {
    known.push_back(parameter.name);
    if (!same_name(parameter.name, shared.name)) continue;
    if (parameter.scope == ccl::Scope::private_)
      findings.error(shared.where, fmt::format("'{}' is private to {}", parameter.name, owner->name));
    else if (parameter.type != shared.type)
      findings.error(shared.where, fmt::format("'{}' has another type at {}:{}", parameter.name, parameter.where.file,
                                               parameter.where.line));
    parameter.name = shared.local_name;
    parameter.where = shared.where;
    parameter.ranges.insert(parameter.ranges.end(), shared.added_ranges.begin(), shared.added_ranges.end());
    return parameter;
  }
  findings.error(shared.where, fmt::format("{} has no parameter '{}'{}", shared.implementation, shared.name,
                                           did_you_mean(shared.name, known)));
  return {};
}

std::string member_type(const ccl::Parameter& parameter) {
  using enum ccl::ParameterType;
  const auto type = parameter.type == integer   ? "int"
                    : parameter.type == real    ? "double"
                    : parameter.type == boolean ? "bool"
                    : parameter.type == string  ? "std::string"
                                                : fmt::format("::blackthorn::Keyword<words_of_{}>", parameter.name);
  return parameter.array_size > 0 ? fmt::format("std::array<{}, {}>", type, parameter.array_size) : type;
}

std::string keyword_words(const ccl::Parameter& parameter) {
  std::vector<std::string> words;
  for (const auto& range : parameter.ranges) words.push_back(string_literal(range.text));
  return fmt::format("struct words_of_{} {{\n  static constexpr std::array<std::string_view, {}> list{{{}}};\n}};\n\n",
                     parameter.name, words.size(), join(words));
}

}  // namespace

Code parameter_code(Neighbourhood& neighbourhood, Findings& findings) {
  const auto& thorn = neighbourhood.thorn().declarations.value();
  auto parameters = thorn.parameters;
  for (const auto& shared : thorn.shared_parameters) {
    auto parameter = as_seen_by_user(shared, neighbourhood, findings);
    if (!parameter) continue;
    // A thorn may both use and extend a parameter, or extend it twice.
    const auto earlier = std::ranges::find(parameters, parameter->name, &ccl::Parameter::name);
    if (earlier == parameters.end())
      parameters.push_back(std::move(*parameter));
    else
      earlier->ranges.insert(earlier->ranges.end(), shared.added_ranges.begin(), shared.added_ranges.end());
  }

  std::string words, members, reads;
  for (const auto& parameter : parameters) {
    const auto name = cpp_name(parameter.name);
    const bool is_keyword = parameter.type == ccl::ParameterType::keyword;
    if (is_keyword) words += keyword_words(parameter);
    const auto type = member_type(parameter);
    members += fmt::format("  {} {}{};{}\n", type, name, is_keyword && parameter.array_size > 0 ? "" : "{}",
                           trailing_comment(parameter.description));
    reads += fmt::format("  read(params->{}, source.values({}));\n", name, string_literal(parameter.name));
  }
  return {fmt::format("{}struct Parameters {{\n{}}};\n\n", words, members),
          fmt::format("std::shared_ptr<const void> read_parameters([[maybe_unused]] const ParameterSource& source) {{\n"
                      "  std::shared_ptr<thorn::Parameters> params(new thorn::Parameters);\n"
                      "{}  return params;\n}}\n\n",
                      reads)};
}

}  // namespace blackthorn::generator
