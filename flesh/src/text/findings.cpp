#include "text/findings.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace blackthorn {

namespace {

void add_once(std::vector<Finding>& list, Finding finding) {
  const auto same = [&](const Finding& other) {
    return other.where.line == finding.where.line && other.where.column == finding.where.column &&
           other.cause == finding.cause && other.where.file == finding.where.file;
  };
  const auto count = std::ranges::count(list, finding.severity, &Finding::severity);
  if (count > max_findings || std::ranges::any_of(list, same)) return;
  if (count == max_findings) finding.cause = fmt::format("only the first {} are listed", max_findings);
  list.push_back(std::move(finding));
}

}  // namespace

std::string to_string(const Finding& finding) {
  const auto& [file, line, column] = finding.where;
  const std::string place = file.empty() ? "" : line == 0 ? file + ": " : fmt::format("{}:{}:{}: ", file, line, column);
  return fmt::format("{}{}: {}", place, finding.severity == Severity::error ? "error" : "warning", finding.cause);
}

void Findings::error(Location where, std::string cause) {
  add_once(list_, {Severity::error, std::move(where), std::move(cause)});
}

void Findings::warning(Location where, std::string cause) {
  add_once(list_, {Severity::warning, std::move(where), std::move(cause)});
}

void Findings::append(const Findings& other) {
  for (const Finding& finding : other.list_) add_once(list_, finding);
}

bool Findings::is_full() const { return std::ranges::count(list_, Severity::error, &Finding::severity) > max_findings; }

bool Findings::has_errors() const {
  return std::ranges::any_of(list_, [](const Finding& finding) { return finding.severity == Severity::error; });
}

std::string Findings::text() const {
  std::string lines;
  for (const Finding& finding : list_) lines += to_string(finding) + '\n';
  return lines;
}

}  // namespace blackthorn
