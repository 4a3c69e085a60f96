#include "project.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "code.hpp"
#include "neighbours.hpp"
#include "text/files.hpp"
#include "text/names.hpp"

namespace blackthorn::cactus {

namespace {

using Files = std::map<fs::path, std::string>;

void add_used_headers(const CactusThorn& thorn, const Company& company, Files& files, Findings& findings) {
  // All that these declare is in cctk.h.
  for (const std::string& name : split_words(
           "cctk_Arguments.h cctk_Arguments_Checked.h cctk_Config.h cctk_Constants.h cctk_Faces.h cctk_Functions.h "
           "cctk_Groups.h cctk_Interp.h cctk_Loop.h cctk_Math.h cctk_Parameter.h cctk_Parameters.h cctk_Reduction.h "
           "cctk_Types.h cctk_WarnLevel.h util_ErrorCodes.h util_String.h util_Table.h Boundary.h CoordBase.h "
           "loopcontrol.h Slicing.h Symmetry.h cGH.h cctk_ActiveThorns.h cctk_Comm.h cctk_Complex.h cctk_Coord.h "
           "cctk_DefineThorn.h cctk_File.h cctk_Flesh.h cctk_GroupsOnGH.h cctk_IO.h cctk_IOMethods.h cctk_Main.h "
           "cctk_Misc.h cctk_Schedule.h cctk_Sync.h cctk_Timers.h cctk_core.h util_Math.h cctk_Banner.h "
           "cctk_Capabilities.h cctk_CommandLine.h cctk_GHExtensions.h cctk_Termination.h cctk_Version.h cctk_GNU.h "
           "cctk_Malloc.h cctk_PreSync.h "
           "cctk_DebugDefines.h cctk_ParamCheck.h cctk_ScheduleFunctions.h util_Network.h ioutil_CheckpointRecovery.h "
           "carpet.h carpet_public.h"))
    files["include/" + name] = "#include \"cctk.h\"\n";
  for (const std::string& name : split_words("carpet_public.hh modes.hh variables.hh functions.hh defs.hh gh.hh dh.hh"))
    files["last/" + name] = "#include \"carpet.hh\"\n";
  // Cactus gives an empty file for a header that no thorn provides.
  for (const ccl::Name& name : thorn.used_headers) files.try_emplace("last" / fs::path(name.text).filename(), "\n");

  // An exported header may include those that its own thorn uses, so every thorn gets them all.
  for (const CactusThorn& exporter : company.foreign)
    for (const ccl::Header& header : exporter.exported_headers) {
      const fs::path sources = exporter.folder / "src";
      std::error_code ignored;
      const fs::path file =
          fs::exists(sources / header.file, ignored) ? sources / header.file : sources / "include" / header.file;
      if (&exporter == &thorn && (!fs::exists(file, ignored) || header.exported_as.find('/') != std::string::npos))
        findings.error(
            header.where,
            fmt::format("'{}' must be in src/ or src/include/, and be exported under a plain name", header.file));
      files["include" / fs::path(header.exported_as).filename()] += fmt::format("#include \"{}\"\n", file.string());
    }
}

// Sources include each other as "Arrangement/Thorn/src/file.h", wherever the thorn's folder is.
void add_headers_by_path(const Company& company, const fs::path& folder, Files& files) {
  fs::remove_all(folder / "arrangements");
  for (const CactusThorn& thorn : company.foreign)
    for (const fs::path header : thorn.text.includes) {
      const std::vector<fs::path> parts(header.begin(), header.end());
      if (parts.size() < 4 || parts[2] != "src" || std::ranges::count(parts, "..") > 0 || header.is_absolute())
        continue;
      const auto source = std::ranges::find(company.folders, parts[1], &fs::path::filename);
      const fs::path link = folder / "arrangements" / parts[0] / parts[1];
      if (is_replaced(parts[1].string())) {
        files["last" / header] = fmt::format("#include <{}>\n", header.filename().string());
      } else if (source != company.folders.end() && !is_symlink(link)) {
        fs::create_directories(link.parent_path());
        fs::create_directory_symlink(fs::absolute(*source), link);
      }
    }
}

std::set<const CactusThorn*> direct_partners(const CactusThorn& thorn, const Company& company) {
  std::set<const CactusThorn*> partners = thorn.partners;
  for (const CactusThorn& other : company.foreign)
    for (const ccl::Header& header : other.exported_headers)
      if (std::ranges::count(thorn.used_headers, header.exported_as, &ccl::Name::text) > 0) partners.insert(&other);
  return partners;
}

bool depends_on(const CactusThorn& thorn, const CactusThorn& other, const Company& company) {
  std::vector<const CactusThorn*> reached{&thorn};
  for (std::size_t n = 0; n < reached.size(); ++n)
    for (const CactusThorn* partner : direct_partners(*reached[n], company))
      if (std::ranges::count(reached, partner) == 0) reached.push_back(partner);
  return std::ranges::count(reached, &other) > 0;
}

// The paths have been checked, and hold no brackets.
std::string cmake_lists(const CactusThorn& thorn, const Company& company) {
  std::string sources, partners;
  for (const fs::path& file : thorn.sources) sources += fmt::format("\n    [[{}]]", file.string());
  const auto wanted = direct_partners(thorn, company);
  // Libraries cannot link to each other in a circle.
  for (const CactusThorn& other : company.foreign)
    if (wanted.contains(&other) && !depends_on(other, thorn, company)) partners += ' ' + other.name;
  const bool lacks_omni = company.foreign_implementer("EOS_Omni") == nullptr;
  return fmt::format(
      "# Generated from the .ccl files and make.code.defn of {0}.\n"
      "include(\"${{BLACKTHORN_PREFIX}}/share/blackthorn/cactus/kit/AddCactusThorn.cmake\")\n"
      "blackthorn_enable_languages({0} C{1})\n"
      "blackthorn_add_cactus_thorn({0} FOLDER [[{2}]]{8}\n"
      "  SOURCES{3}\n  PARTNERS{4}\n  REQUIRED {5}\n  OPTIONAL {6}\n  CAPABILITIES {7})\n",
      thorn.name, thorn.has_fortran() ? " Fortran" : "", thorn.folder.string(), sources, partners,
      join(thorn.required_libraries, " "), join(thorn.optional_libraries, " "), join(thorn.other_capabilities, " "),
      lacks_omni ? " OMNI_MODULE" : "");
}

}  // namespace

void add_likely_partners(Company& company) {
  for (CactusThorn& thorn : company.foreign) {
    std::vector<const CactusThorn*> others;
    for (const SeenParameter& parameter : thorn.parameters)
      others.push_back(company.foreign_implementer(parameter.owner));
    for (const AliasedFunction& function : thorn.functions)
      std::ranges::copy(company.providers_of(function.name), std::back_inserter(others));
    for (const CactusThorn* other : others)
      if (other != nullptr && !depends_on(*other, thorn, company)) thorn.partners.insert(other);
  }
}

void write_project(const CactusThorn& thorn, const Company& company, const fs::path& folder, Findings& findings) {
  Files files{
      {"interface.ccl", thorn.native.interface.text},  {"param.ccl", thorn.native.param.text},
      {"schedule.ccl", thorn.native.schedule.text},    {"configuration.ccl", thorn.native.configuration.text},
      {"CMakeLists.txt", cmake_lists(thorn, company)}, {"module.cpp", module_source(thorn)},
      {"include/cctki_thorn_c.h", c_header(thorn)},    {"include/cctki_thorn_fortran.h", fortran_header(thorn)}};
  add_used_headers(thorn, company, files, findings);
  add_headers_by_path(company, folder, files);
  write_generated(folder, files);
}

}  // namespace blackthorn::cactus
