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

void read_native_thorns(std::vector<fs::path> folders, Company& company) {
  for (const char* shipped : {"thorns", "builtin", "cactus/thorns"})
    std::ranges::copy(generator::thorn_folders(layout::data() / shipped), std::back_inserter(folders));
  for (const fs::path& folder : folders)
    if (auto thorn = generator::read_thorn(generator::thorn_name(folder), folder); thorn.declarations)
      company.native.push_back(std::move(*thorn.declarations));
}

bool rewrite_all(Company& company, Findings& findings) {
  for (CactusThorn& thorn : company.foreign) {
    compose::check_buildable_path(thorn.folder, findings);
    read_cactus_thorn(thorn, findings);
  }
  // The steps of one round do not need each other, so that one attempt reports as much as it can.
  using Round = std::vector<void (*)(CactusThorn&, const Company&, Findings&)>;
  for (const Round& round : {Round{rewrite_configuration, rewrite_parameters, rewrite_interface},
                             Round{find_seen_groups}, Round{rewrite_schedule}}) {
    if (findings.has_errors()) return false;
    for (CactusThorn& thorn : company.foreign)
      for (const auto step : round) step(thorn, company, findings);
  }
  return !findings.has_errors();
}

}  // namespace

}  // namespace blackthorn::cactus

bool blackthorn::adapter::adapt(std::vector<ccl::Name>& list, compose::Request& request,
                                const std::filesystem::path& folder, Findings& findings) {
  using namespace cactus;
  const SourceFolders folders(request.sources);
  if (folders.cactus.empty()) return true;
  const std::vector<std::string> built = Catalogue({request.thorn_paths, {}}, findings).names();
  const auto is_native = [&](const ccl::Name& name) {
    return ccl::contains_name(built, name.text) || std::ranges::any_of(folders.native, [&](const fs::path& source) {
             return same_name(generator::thorn_name(source), name.text);
           });
  };
  Company company;
  for (const ccl::Name& name : list)
    if (!is_native(name) && !is_replaced(name.text)) add_cactus_thorn(name, folders, company, findings);
  request.sources = folders.native;
  if (company.foreign.empty()) return true;

  read_native_thorns(folders.native, company);
  compose::check_buildable_path(folder, findings);
  if (!rewrite_all(company, findings)) return false;
  for (const CactusThorn& thorn : company.foreign) {
    write_project(thorn, company, folder / thorn.name, findings);
    request.sources.push_back(folder / thorn.name);
  }

  // The Toolkit's other thorns are translated when a file activates them, and that may take any shipped thorn.
  std::erase_if(list, [&](const ccl::Name& name) {
    return !is_native(name) && ccl::find_named(company.foreign, name.text) == nullptr &&
           (is_replaced(name.text) || translator::advice_on(name.text));
  });
  for (const std::string& shipped : Catalogue({}, findings).names())
    if (std::ranges::none_of(list, [&](const ccl::Name& name) { return same_name(name.text, shipped); }))
      list.push_back({shipped, {}});
  return !findings.has_errors();
}
