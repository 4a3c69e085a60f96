#include "compose/selection.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "ccl/readers.hpp"
#include "generator/thorn_sources.hpp"
#include "loader/catalogue.hpp"
#include "loader/layout.hpp"
#include "loader/requirements.hpp"
#include "loader/translator.hpp"
#include "text/names.hpp"

namespace blackthorn::compose {

namespace fs = std::filesystem;
using generator::SourceThorn;

namespace {

std::vector<SourceThorn> read_thorns(const std::vector<fs::path>& roots, Findings& findings) {
  std::vector<SourceThorn> thorns;
  for (const auto& root : roots) {
    const auto folders = thorn_folders_under(root);
    if (folders.empty()) findings.error({root.string()}, "there is no thorn here: no interface.ccl was found");
    for (const auto& folder : folders)
      if (std::ranges::find(thorns, folder, &SourceThorn::folder) == thorns.end())
        thorns.push_back(generator::read_thorn(generator::thorn_name(folder), folder));
  }
  return thorns;
}

class Stock {
 public:
  Stock(const Request& request, Findings& findings)
      : findings_(findings),
        catalogue_({request.thorn_paths, {}}, findings),
        sources_(read_thorns(request.sources, findings)),
        shipped_(read_thorns({layout::data() / "thorns"}, findings)),
        builtin_(read_thorns({layout::data() / "builtin"}, findings)) {}

  // Nothing for a built-in thorn, or after an error.
  std::optional<ListedThorn> find(const ccl::Name& name) {
    if (!named(builtin_, name.text).empty()) {
      for (const SourceThorn* own : named(sources_, name.text))
        findings_.error(name.where, fmt::format("{} cannot be built, as {} is the name of a built-in thorn",
                                                own->folder.string(), name.text));
      return {};
    }
    if (const auto found = named(sources_, name.text); !found.empty()) return from_source(found, name.where);

    auto known = catalogue_.names();
    if (ccl::contains_name(known, name.text)) {
      const auto* loaded = catalogue_.load(name.text, name.where, findings_);
      return loaded ? std::optional(ListedThorn{loaded->declarations, name.where, {}, loaded->file}) : std::nullopt;
    }
    for (const auto& thorn : sources_) known.push_back(thorn.name);
    findings_.error(name.where, fmt::format("there is no thorn '{}'{}", name.text, advice_for(name.text, known)));
    return {};
  }

  std::vector<const ccl::Thorn*> builtin_thorns() const { return declarations(builtin_); }

  // Each name once.
  std::vector<const ccl::Thorn*> providers(const Requirement& requirement) {
    auto known = declarations(sources_);
    for (const auto* loaded : catalogue_.load_all()) known.push_back(&loaded->declarations);
    std::ranges::copy(declarations(shipped_), std::back_inserter(known));
    std::vector<const ccl::Thorn*> found;
    for (const auto* thorn : known)
      if (requirement.is_met_by(*thorn) && std::ranges::find(found, thorn->name, &ccl::Thorn::name) == found.end())
        found.push_back(thorn);
    return found;
  }

 private:
  static std::vector<const SourceThorn*> named(const std::vector<SourceThorn>& thorns, std::string_view name) {
    std::vector<const SourceThorn*> found;
    for (const auto& thorn : thorns)
      if (same_name(thorn.name, name)) found.push_back(&thorn);
    return found;
  }

  static std::vector<const ccl::Thorn*> declarations(const std::vector<SourceThorn>& thorns) {
    std::vector<const ccl::Thorn*> found;
    for (const auto& thorn : thorns)
      if (thorn.declarations) found.push_back(&*thorn.declarations);
    return found;
  }

  std::optional<ListedThorn> from_source(const std::vector<const SourceThorn*>& found, const Location& where) {
    const SourceThorn& thorn = *found.front();
    if (found.size() > 1)
      findings_.error(where, fmt::format("the thorn {} is in both {} and {}", thorn.name, thorn.folder.string(),
                                         found[1]->folder.string()));
    if (!fs::exists(thorn.folder / "CMakeLists.txt"))
      findings_.error(where, fmt::format("{} has no CMakeLists.txt that calls blackthorn_add_thorn({})",
                                         thorn.folder.string(), thorn.name));
    for (const auto& finding : thorn.findings.list())
      if (finding.severity == Severity::error) findings_.error(finding.where, finding.cause);
    if (!thorn.declarations) return {};
    return ListedThorn{*thorn.declarations, where, thorn.folder, {}};
  }

  std::string advice_for(const std::string& missing, const std::vector<std::string>& known) {
    if (!named(shipped_, missing).empty()) return "; this Blackthorn was built without it";
    if (const auto counterpart = translator::advice_on(missing)) return "; " + *counterpart;
    const auto implementers =
        providers({{}, [&](const ccl::Thorn& t) { return same_name(t.implementation, missing); }});
    if (!implementers.empty()) return fmt::format("; that implementation comes from {}", implementers.front()->name);
    const auto suggestion = did_you_mean(missing, known);
    return suggestion.empty() ? "; name its folder with --source" : suggestion;
  }

  Findings& findings_;
  Catalogue catalogue_;
  std::vector<SourceThorn> sources_, shipped_, builtin_;
};

void check_requirements(const std::vector<ListedThorn>& listed, Stock& stock, Findings& findings) {
  auto present = stock.builtin_thorns();
  std::vector<std::pair<const ccl::Thorn*, Location>> to_check;
  for (const auto& thorn : listed) {
    present.push_back(&thorn.declarations);
    to_check.emplace_back(&thorn.declarations, thorn.where);
  }
  for (std::size_t n = 0; n < to_check.size(); ++n) {
    const auto [thorn, where] = to_check[n];
    for (const auto& requirement : requirements_of(*thorn)) {
      if (std::ranges::any_of(present, [&](const ccl::Thorn* other) { return requirement.is_met_by(*other); }))
        continue;
      const auto providers = stock.providers(requirement);
      std::vector<std::string> names;
      for (const auto* provider : providers) names.push_back(provider->name);
      findings.error(where, fmt::format("{} needs {}{}", thorn->name, requirement.what,
                                        names.empty() ? ", which no known thorn provides"
                                                      : ": add " + join(names, " or ") + " to the list"));
      // With only one way to meet it, one attempt can also report what that thorn needs in its turn.
      if (providers.size() == 1) {
        present.push_back(providers.front());
        to_check.emplace_back(providers.front(), where);
      }
    }
  }
}

}  // namespace

std::vector<fs::path> thorn_folders_under(const fs::path& root) {
  auto folders = generator::thorn_folders(root);
  std::error_code ignored;
  if (fs::exists(root / "interface.ccl", ignored)) return folders;
  for (const auto& entry : fs::directory_iterator(root, ignored))
    if (!fs::exists(entry.path() / "interface.ccl", ignored))
      std::ranges::copy(generator::thorn_folders(entry), std::back_inserter(folders));
  std::ranges::sort(folders);
  return folders;
}

std::vector<ListedThorn> select_thorns(const std::vector<ccl::Name>& names, const Request& request,
                                       Findings& findings) {
  Stock stock(request, findings);
  std::vector<ListedThorn> listed;
  for (const auto& name : names)
    if (auto thorn = stock.find(name)) listed.push_back(std::move(*thorn));
  check_requirements(listed, stock, findings);
  return listed;
}

}  // namespace blackthorn::compose
