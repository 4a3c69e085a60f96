// The meaning of param.ccl.
#include <fmt/format.h>

#include "ccl/readers.hpp"

namespace blackthorn::ccl {
namespace {

ParameterType read_parameter_type(const Syntax& syntax) {
  const std::string type = without_cctk(syntax.at("type").text);
  if (type == "int") return ParameterType::integer;
  if (type == "real") return ParameterType::real;
  if (type == "boolean") return ParameterType::boolean;
  return type == "keyword" ? ParameterType::keyword : ParameterType::string;
}

std::vector<Range> read_ranges(const Syntax& syntax, const Reader& reader) {
  std::vector<Range> ranges;
  for (const Syntax& range : syntax.children) {
    if (range.kind != "range") continue;
    const Syntax* description = range.find("description");
    ranges.push_back(
        {range.at("value").unquoted(), description ? description->unquoted() : "", reader.where(range.text)});
  }
  return ranges;
}

void check_new_parameter(const Syntax& syntax, const Syntax& name, const Reader& reader, const Thorn& thorn) {
  if (contains_name(parameter_names(thorn), name.text)) {
    reader.error(name, fmt::format("the parameter '{}' is declared twice", name.text));
  }
  if (const Syntax* accumulator = syntax.find("accumulator")) reader.refuse(*accumulator, "an ACCUMULATOR parameter");
}

void read_own_parameter(const Syntax& syntax, Scope scope, const Reader& reader, Thorn& thorn) {
  const Syntax& name = syntax.at("name");
  check_new_parameter(syntax, name, reader, thorn);
  Parameter parameter;
  parameter.name = name.text;
  parameter.where = reader.where(name.text);
  parameter.type = read_parameter_type(syntax);
  parameter.scope = scope;
  parameter.ranges = read_ranges(syntax, reader);
  parameter.default_text = syntax.at("default").unquoted();
  if (const Syntax* description = syntax.find("description")) parameter.description = description->unquoted();
  if (const Syntax* alias = syntax.find("alias")) reader.refuse(*alias, "AS on a thorn's own parameter");
  if (const Syntax* length = syntax.find("length")) {
    parameter.array_size = reader.integer(*length, "the length of an array", 1, max_array_length);
  }
  if (const Syntax* steerable = syntax.find("steerable")) {
    parameter.steerable = same_name(steerable->text, "always")    ? Steerable::always
                          : same_name(steerable->text, "recover") ? Steerable::recover
                                                                  : Steerable::never;
  }
  thorn.parameters.push_back(std::move(parameter));
}

void read_shared_parameter(const Syntax& syntax, std::string_view implementation, const Reader& reader, Thorn& thorn) {
  const Syntax& name = syntax.at("name");
  const Syntax& local_name = syntax.find("alias") ? syntax.at("alias") : name;
  check_new_parameter(syntax, local_name, reader, thorn);
  SharedParameter shared{std::string(implementation), std::string(name.text),      std::string(local_name.text),
                         reader.where(name.text),     read_parameter_type(syntax), read_ranges(syntax, reader)};
  if (implementation.empty()) reader.error(syntax, "USES and EXTENDS need a 'shares: Implementation' before them");
  if (same_name(syntax.at("verb").text, "USES") && !shared.added_ranges.empty()) {
    reader.error(syntax.at("range"), "USES cannot add ranges; write EXTENDS");
  }
  for (const char* kind : {"default", "steerable", "in_use"}) {
    if (const Syntax* setting = syntax.find(kind); setting && !setting->unquoted().empty()) {
      reader.error(*setting, fmt::format("only the thorn that declares '{}' can set this", name.text));
    }
  }
  thorn.shared_parameters.push_back(std::move(shared));
}

// For users, who need not know C: CCTK_Equals(a, "b") && !*c reads as a = "b" and not c is set.
std::string in_words(const Syntax& syntax) {
  const std::vector<Syntax>& parts = syntax.children;
  const auto is_comparison = [](const Syntax& call) {
    return call.kind == "call" && same_name(call.at("name").text, "CCTK_Equals") && call.children.size() == 3;
  };
  const auto compared = [](const Syntax& call, std::string_view sign) {
    return fmt::format("{} {} {}", call.children[1].text, sign, call.children[2].text);
  };
  const auto operand = [](const Syntax& part) {
    const bool is_logical = part.kind == "chain" && (part.children[1].text == "&&" || part.children[1].text == "||");
    return is_logical ? "(" + in_words(part) + ")" : in_words(part);
  };
  if (is_comparison(syntax)) return compared(syntax, "=");
  if (syntax.kind == "unary" && parts[0].text == "*") return operand(parts[1]) + " is set";
  if (syntax.kind == "unary" && parts[0].text == "!")
    return is_comparison(parts[1]) ? compared(parts[1], "!=") : "not " + operand(parts[1]);
  if (syntax.kind != "chain" || (parts[1].text != "&&" && parts[1].text != "||"))
    return join(split_words(syntax.text), " ");
  std::vector<std::string> operands;
  for (std::size_t n = 0; n < parts.size(); n += 2) operands.push_back(operand(parts[n]));
  return join(operands, parts[1].text == "&&" ? " and " : " or ");
}

// A condition may name parameters that are declared after it.
void read_conditions_of_use(const Syntax& file, const Reader& reader, Thorn& thorn) {
  std::size_t count = 0;
  for (const Syntax& statement : file.children) {
    if (statement.kind != "parameter") continue;
    Parameter& parameter = thorn.parameters.at(count++);
    const Syntax* condition = statement.find("in_use");
    if (condition == nullptr) continue;
    parameter.in_use = read_expression(condition->children.at(0), reader, thorn, parameter.array_size > 0);
    parameter.in_use_text = in_words(condition->children[0]);
  }
}

}  // namespace

std::vector<std::string> parameter_names(const Thorn& thorn) {
  std::vector<std::string> names;
  for (const Parameter& parameter : thorn.parameters) names.push_back(parameter.name);
  for (const SharedParameter& shared : thorn.shared_parameters) names.push_back(shared.local_name);
  return names;
}

void read_parameters(const Syntax& file, const Reader& reader, Thorn& thorn) {
  Scope scope = Scope::private_;
  std::string_view shared_implementation;
  for (const Syntax& statement : file.children) {
    if (statement.kind == "scope") {
      scope = same_name(statement.text, "global")       ? Scope::global
              : same_name(statement.text, "restricted") ? Scope::restricted
                                                        : Scope::private_;
      shared_implementation = {};
    } else if (statement.kind == "shares") {
      scope = Scope::private_;
      shared_implementation = statement.at("name").text;
    } else if (statement.kind == "use") {
      read_shared_parameter(statement, shared_implementation, reader, thorn);
    } else {
      read_own_parameter(statement, scope, reader, thorn);
    }
  }
  read_conditions_of_use(file, reader, thorn);
}

}  // namespace blackthorn::ccl
