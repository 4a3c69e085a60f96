#include "generator/thorn_sources.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <fstream>
#include <sstream>

#include "generator/cpp_text.hpp"
#include "text/names.hpp"

namespace blackthorn::generator {

namespace fs = std::filesystem;

namespace {

bool is_thorn_folder(const fs::path& folder) {
  std::error_code ignored;
  return fs::exists(folder / "interface.ccl", ignored);
}

// For a file that does not parse, this is the best guess at what it declares.
bool has_line_with(const std::string& text, std::string_view keyword, std::string_view name) {
  std::istringstream lines(lower_case(text));
  for (std::string line; std::getline(lines, line);)
    if (line.find(keyword) != std::string::npos && line.find(lower_case(name)) != std::string::npos) return true;
  return false;
}

}  // namespace

std::string thorn_name(const fs::path& folder) {
  std::ifstream file(folder / "CMakeLists.txt");
  std::string commands;
  for (std::string line; std::getline(file, line);) commands += line.substr(0, line.find('#')) + ' ';
  std::ranges::replace_if(
      commands, [](char c) { return c == '(' || c == ')' || c == '"'; }, ' ');
  const auto words = split_words(commands);
  for (std::size_t n = 1; n < words.size(); ++n)
    if (same_name(words[n - 1], "blackthorn_add_thorn") && is_cpp_name(words[n])) return words[n];
  return folder.filename().string();
}

SourceThorn read_thorn(std::string name, const fs::path& folder) {
  SourceThorn thorn{std::move(name), folder, {}, {}, {}};
  const auto read = [&](const char* file, bool is_required) {
    std::error_code ignored;
    const Source empty{(folder / file).string(), ""};
    if (!is_required && !fs::exists(folder / file, ignored)) return Source(empty);
    return read_source(folder / file, thorn.findings).value_or(empty);
  };
  thorn.sources = {read("interface.ccl", true), read("param.ccl", false), read("schedule.ccl", false),
                   read("configuration.ccl", false)};
  if (!thorn.findings.has_errors()) thorn.declarations = ccl::parse_thorn(thorn.name, thorn.sources, thorn.findings);
  return thorn;
}

std::vector<fs::path> thorn_folders(const fs::path& root) {
  std::error_code ignored;
  if (is_thorn_folder(root)) return {fs::canonical(root)};
  std::vector<fs::path> folders;
  for (const auto& entry : fs::directory_iterator(root, ignored))
    if (is_thorn_folder(entry.path())) folders.push_back(fs::canonical(root) / entry.path().filename());
  std::ranges::sort(folders);
  return folders;
}

Neighbourhood::Neighbourhood(SourceThorn thorn, const std::vector<fs::path>& roots) : consulted_{thorn.folder} {
  std::set<fs::path> seen{fs::canonical(thorn.folder)};
  thorns_.push_back(std::move(thorn));
  for (const auto& root : roots)
    for (const auto& folder : thorn_folders(root))
      if (seen.insert(fs::canonical(folder)).second) thorns_.push_back(read_thorn(thorn_name(folder), folder));
}

const SourceThorn* Neighbourhood::implementer(const ccl::Name& implementation, Findings& findings) {
  std::vector<std::string> known;
  std::string hint;
  for (const auto& thorn : thorns_) {
    if (!thorn.declarations) continue;
    if (same_name(thorn.declarations->implementation, implementation.text)) {
      consulted_.insert(thorn.folder);
      return &thorn;
    }
    known.push_back(thorn.declarations->implementation);
    if (same_name(thorn.name, implementation.text))
      hint = fmt::format("; the thorn {} implements '{}'", thorn.name, known.back());
  }
  if (!report_broken("implements", implementation, findings))
    findings.error(implementation.where, fmt::format("no known thorn implements '{}'{}", implementation.text,
                                                     hint.empty() ? did_you_mean(implementation.text, known) : hint));
  return nullptr;
}

const SourceThorn* Neighbourhood::exporter(const ccl::Name& header, Findings& findings) {
  std::vector<std::string> known;
  for (const auto& thorn : thorns_) {
    if (!thorn.declarations) continue;
    for (const auto& exported : thorn.declarations->exported_headers) {
      if (exported.exported_as == header.text) {
        consulted_.insert(thorn.folder);
        return &thorn;
      }
      known.push_back(exported.exported_as);
    }
  }
  if (!report_broken("includes", header, findings))
    findings.error(header.where, fmt::format("no known thorn exports the header '{}'{}", header.text,
                                             did_you_mean(header.text, known)));
  return nullptr;
}

bool Neighbourhood::report_broken(std::string_view keyword, const ccl::Name& wanted, Findings& findings) const {
  for (const auto& thorn : thorns_) {
    if (thorn.declarations || !has_line_with(thorn.sources.interface.text, keyword, wanted.text)) continue;
    for (const auto& finding : thorn.findings.list())
      if (finding.severity == Severity::error) findings.error(finding.where, finding.cause);
    findings.error(wanted.where,
                   fmt::format("'{}' comes from the thorn {}, which has errors", wanted.text, thorn.name));
    return true;
  }
  return false;
}

std::vector<const ccl::Thorn*> Neighbourhood::ancestry(Findings& findings) {
  std::vector<const ccl::Thorn*> found{&thorn().declarations.value()};
  for (std::size_t n = 0; n < found.size(); ++n)
    for (const auto* names : {&found[n]->inherits, &found[n]->friends})
      for (const auto& name : *names) {
        const auto* parent = implementer(name, findings);
        if (parent && std::ranges::find(found, &parent->declarations.value()) == found.end())
          found.push_back(&parent->declarations.value());
      }
  return found;
}

}  // namespace blackthorn::generator
