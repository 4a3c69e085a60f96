// The flesh's hook.
#include <fmt/format.h>

#include "ccl/readers.hpp"
#include "compose/adapter.hpp"
#include "compose/files.hpp"
#include "compose/selection.hpp"
#include "generator/thorn_sources.hpp"
#include "loader/layout.hpp"
#include "loader/translator.hpp"
#include "neighbours.hpp"
#include "project.hpp"
#include "rewrite.hpp"

namespace blackthorn::cactus {

namespace {

struct SourceFolders {
  std::vector<fs::path> cactus, native;

  explicit SourceFolders(const std::vector<fs::path>& roots) {
    for (const fs::path& root : roots)
      for (const fs::path& folder : compose::thorn_folders_under(root))
        if (auto& list = is_cactus_thorn(folder) ? cactus : native; std::ranges::count(list, folder) == 0)
          list.push_back(folder);
  }
};

void add_cactus_thorn(const ccl::Name& name, const SourceFolders& folders, Company& company, Findings& findings) {
  const CactusThorn* first = nullptr;
  for (const fs::path& folder : folders.cactus) {
    if (!same_name(folder.filename().string(), name.text)) continue;
    if (first != nullptr)
      return findings.error(name.where, fmt::format("the thorn {} is in both {} and {}", name.text,
                                                    first->folder.string(), folder.string()));
    first = &company.foreign.emplace_back(CactusThorn{folder.filename().string(), folder});
  }
}

// Early versions of Kranc kept their helpers there, and later ones put them in each thorn.
bool needs_generic_fd(const std::vector<ccl::Name>& list, const SourceFolders& folders) {
  return std::ranges::any_of(folders.cactus, [&](const fs::path& folder) {
    const auto is_listed = [&](const ccl::Name& name) { return same_name(name.text, folder.filename().string()); };
    return !is_replaced(folder.filename().string()) && std::ranges::any_of(list, is_listed) &&
           read_source_words(folder / "src").includes_file("GenericFD.h");
  });
}

// The two that are named need no translation.
bool is_from_toolkit(std::string_view thorn) {
  return is_replaced(thorn) || translator::advice_on(thorn) || ccl::contains_name({"ADM", "ADMAnalysis"}, thorn);
}

// A thorn of the Toolkit that Blackthorn stands in for is left out. Any other is the user's own.
void report_unbuilt(const ccl::Name& name, const SourceFolders& folders, bool has_native_source, Findings& findings) {
  for (const fs::path& folder : folders.cactus) {
    if (!same_name(folder.filename().string(), name.text)) continue;
    if (!has_native_source && is_from_toolkit(name.text))
      findings.warning(name.where,
                       fmt::format("{} is not built, as Blackthorn stands in for the Toolkit's {}. If it is "
                                   "a thorn of your own, give it another name",
                                   folder.string(), name.text));
    else
      findings.error(
          name.where,
          fmt::format("{} cannot be built, as {} has the name {} too. Rename the folder, or "
                      "keep it out of --source to get the other",
                      folder.string(), has_native_source ? "a native thorn's source" : "a shipped thorn", name.text));
  }
}

void read_native_thorns(std::vector<fs::path> folders, Company& company) {
  for (const char* shipped : {"thorns", "builtin", "cactus/thorns"})
    std::ranges::copy(generator::thorn_folders(layout::data() / shipped), std::back_inserter(folders));
  for (const fs::path& folder : folders)
    if (auto thorn = generator::read_thorn(generator::thorn_name(folder), folder); thorn.declarations)
      company.native.push_back(std::move(*thorn.declarations));
}

}  // namespace

}  // namespace blackthorn::cactus

bool blackthorn::adapter::adapt(std::vector<ccl::Name>& list, compose::Request& request,
                                const std::filesystem::path& folder, Findings& findings) {
  using namespace cactus;
  const SourceFolders folders(request.sources);
  if (folders.cactus.empty()) return true;
  const std::vector<std::string> built = Catalogue({request.thorn_paths, {}}, findings).names();
  const std::vector<std::string> shipped = Catalogue({}, findings).names();
  const auto has_native_source = [&](const ccl::Name& name) {
    return std::ranges::any_of(
        folders.native, [&](const fs::path& source) { return same_name(generator::thorn_name(source), name.text); });
  };
  const auto is_native = [&](const ccl::Name& name) {
    return ccl::contains_name(built, name.text) || has_native_source(name);
  };
  Company company;
  company.folders = folders.cactus;
  // A source comes before a thorn of --thorn-path.
  for (const ccl::Name& name : list) {
    if (same_name(name.text, "GenericFD") && needs_generic_fd(list, folders))
      add_cactus_thorn(name, folders, company, findings);
    else if (ccl::contains_name(shipped, name.text) || has_native_source(name) || is_replaced(name.text))
      report_unbuilt(name, folders, has_native_source(name), findings);
    else
      add_cactus_thorn(name, folders, company, findings);
  }
  request.sources = folders.native;
  if (company.foreign.empty()) return !findings.has_errors();

  read_native_thorns(folders.native, company);
  compose::check_buildable_path(folder, findings);
  if (!rewrite_all(company, findings)) return false;
  add_likely_partners(company);
  for (const CactusThorn& thorn : company.foreign) {
    write_project(thorn, company, folder / thorn.name, findings);
    request.sources.push_back(folder / thorn.name);
  }

  // The Toolkit's other thorns are translated when a file activates them, and that may take any shipped thorn.
  std::erase_if(list, [&](const ccl::Name& name) {
    return !is_native(name) && ccl::find_named(company.foreign, name.text) == nullptr &&
           (is_replaced(name.text) || translator::advice_on(name.text));
  });
  for (const std::string& thorn : shipped)
    if (std::ranges::none_of(list, [&](const ccl::Name& name) { return same_name(name.text, thorn); }))
      list.push_back({thorn, {}});
  return !findings.has_errors();
}
