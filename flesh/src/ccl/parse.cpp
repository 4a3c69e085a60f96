#include "ccl/parse.hpp"

#include <fmt/format.h>

#include "ccl/readers.hpp"

namespace blackthorn::ccl {
namespace {

void read_configuration(const Syntax& file, const Reader& reader, Thorn& thorn) {
  for (const Syntax& statement : file.children) {
    for (const Syntax& name : statement.children) {
      if (name.kind != "name") continue;
      if (statement.kind == "thorns") {
        thorn.required_thorns.push_back(reader.name(name));
      } else {
        reader.refuse(name, fmt::format("the capability in '{} {}'", statement.at("verb").text, name.text),
                      "name libraries in the thorn's CMakeLists.txt, and thorns after 'REQUIRES THORNS:'");
      }
    }
  }
}

}  // namespace

std::optional<Thorn> parse_thorn(std::string name, const ThornSources& sources, Findings& findings) {
  // The caller's findings may already hold errors about other things.
  Findings own;
  Thorn thorn;
  thorn.name = std::move(name);
  const Reader param(sources.param, own), interface(sources.interface, own), schedule(sources.schedule, own),
      configuration(sources.configuration, own);
  const auto interface_syntax = interface.parse(Grammar::interface);
  const auto param_syntax = param.parse(Grammar::param);
  const auto schedule_syntax = schedule.parse(Grammar::schedule);
  const auto configuration_syntax = configuration.parse(Grammar::configuration);

  // Without the parameters, every use of one would be reported as well.
  if (param_syntax) {
    read_parameters(*param_syntax, param, thorn);
    if (interface_syntax) read_interface(*interface_syntax, interface, thorn);
    if (schedule_syntax) read_schedule(*schedule_syntax, schedule, thorn);
  }
  if (configuration_syntax) read_configuration(*configuration_syntax, configuration, thorn);

  for (const Finding& finding : own.list()) findings.error(finding.where, finding.cause);
  if (own.has_errors()) return std::nullopt;
  return thorn;
}

void check_syntax(const Source& source, Findings& findings) {
  static const std::vector<std::pair<std::string_view, Grammar>> kinds{
      {"interface.ccl", Grammar::interface}, {"param.ccl", Grammar::param},
      {"schedule.ccl", Grammar::schedule},   {"configuration.ccl", Grammar::configuration},
      {"test.ccl", Grammar::test},           {"cakernel.ccl", Grammar::cakernel},
      {".th", Grammar::thorn_list}};
  const std::string file = lower_case(source.file);
  for (const auto& [ending, grammar] : kinds) {
    if (!file.ends_with(ending)) continue;
    Reader(source, findings).parse(grammar);
    return;
  }
  // Under another name, any kind of .ccl file will do. The grammar that gets farthest is taken to be the one meant.
  Finding farthest{};
  for (const auto& [ending, grammar] : kinds) {
    if (grammar == Grammar::thorn_list) continue;
    Findings attempt;
    if (Reader(source, attempt).parse(grammar)) return;
    const Finding& error = attempt.list().front();
    if (std::pair(error.where.line, error.where.column) > std::pair(farthest.where.line, farthest.where.column))
      farthest = error;
  }
  findings.error(farthest.where, farthest.cause);
}

}  // namespace blackthorn::ccl
