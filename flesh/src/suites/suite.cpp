#include "suites/suite.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "loader/layout.hpp"
#include "suites/tolerances.hpp"
#include "text/names.hpp"

namespace blackthorn::suites {
namespace {

namespace fs = std::filesystem;

bool is_hidden(const fs::path& path) { return path.filename().string().starts_with('.'); }

std::vector<std::string> visible_names(const fs::path& folder, bool (*is_wanted)(const fs::path&)) {
  std::vector<std::string> names;
  for (const fs::path& path : fs::directory_iterator(folder)) {
    if (!is_hidden(path) && is_wanted(path)) names.push_back(path.filename().string());
  }
  std::ranges::sort(names);
  return names;
}

Suite read_suite(const std::string& thorn, const fs::path& folder, Findings& findings) {
  // Messages name the source files, and not the link to them.
  Suite suite{thorn, fs::canonical(folder), {}, {}};
  for (const std::string& file :
       visible_names(folder, [](const fs::path& path) { return path.extension() == ".par"; })) {
    suite.tests.push_back(fs::path(file).stem().string());
  }
  std::ranges::sort(suite.tests);

  if (const fs::path file = suite.folder / "test.ccl"; fs::exists(file)) {
    if (const auto source = read_source(file, findings)) suite.settings = ccl::parse_suite_settings(*source, findings);
  }
  check_patterns(suite.settings, findings);
  for (const auto& [name, settings] : suite.settings.tests) {
    if (std::ranges::binary_search(suite.tests, name.text)) continue;
    findings.error(name.where, fmt::format("there is no {}.par{}", name.text, did_you_mean(name.text, suite.tests)));
  }
  return suite;
}

}  // namespace

std::vector<Suite> find_suites(const std::vector<std::string>& thorns, const ThornSearch& search, Findings& findings) {
  Catalogue catalogue(search, findings);
  std::vector<Suite> suites;
  for (const std::string& name : thorns.empty() ? catalogue.names() : thorns) {
    const LoadedThorn* thorn = catalogue.load(name, {}, findings);
    if (!thorn) continue;
    const fs::path source = fs::path(thorn->file).replace_extension(layout::suite_source);
    std::error_code unreadable;
    const fs::path link =
        fs::is_directory(source, unreadable) ? source : fs::path(thorn->file).replace_extension(layout::suite);
    if (fs::is_directory(link)) {
      suites.push_back(read_suite(thorn->declarations.name, link, findings));
    } else if (!thorns.empty()) {
      const fs::path folder = fs::is_symlink(link) ? fs::read_symlink(link) : link;
      findings.error({}, fmt::format("{} has no test suite: there is no folder {}", name, folder.string()));
    }
  }
  return suites;
}

std::vector<Suite> find_suites_in(const std::vector<std::string>& thorns, const fs::path& folder, Findings& findings) {
  if (!fs::is_directory(folder)) {
    findings.error({}, fmt::format("--suites: there is no folder {}", folder.string()));
    return {};
  }
  const auto known = visible_names(folder, [](const fs::path& path) { return fs::is_directory(path); });
  std::vector<Suite> suites;
  for (const std::string& name : thorns.empty() ? known : thorns) {
    const auto found = std::ranges::find_if(known, [&](const std::string& other) { return same_name(other, name); });
    if (found != known.end()) {
      suites.push_back(read_suite(*found, folder / *found, findings));
    } else {
      findings.error({}, fmt::format("{} holds no suite for '{}'{}", folder.string(), name, did_you_mean(name, known)));
    }
  }
  return suites;
}

std::vector<fs::path> files_under(const fs::path& folder) {
  std::vector<fs::path> files;
  if (!fs::is_directory(folder)) return files;
  for (const auto& entry : fs::recursive_directory_iterator(folder)) {
    if (!entry.is_directory() && !is_hidden(entry)) files.push_back(entry.path().lexically_relative(folder));
  }
  std::ranges::sort(files);
  return files;
}

}  // namespace blackthorn::suites
