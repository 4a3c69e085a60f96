// The input has lines of "%%" between its parts: a Cactus thorn's make.code.defn, a value for CCTK_ParameterSet, a
// range, a table as text, a source file, and the thorn's four .ccl files.
#include "cctki_functions.h"
#include "code.hpp"
#include "generator/thorn_sources.hpp"
#include "parameter_text.hpp"
#include "rewrite.hpp"
#include "scratch.hpp"
#include "table_text.hpp"

// The C library's regular expressions are not under test. Only a value of text would come here.
int CCTK_RegexMatch(const char*, const char*, int, regmatch_t*) { std::abort(); }

namespace blackthorn {
namespace {

cactus::Company native_company() {
  cactus::Company company;
  for (const char* root : {"/thorns", "/flesh/builtin", "/compat/thorns/runtime"})
    for (const auto& folder : generator::thorn_folders(std::string(SOURCE_TREE) + root))
      if (auto thorn = generator::read_thorn(generator::thorn_name(folder), folder); thorn.declarations)
        company.native.push_back(std::move(*thorn.declarations));
  return company;
}

void try_value(const std::string& text, const std::string& range) {
  for (const int type : {PARAMETER_INT, PARAMETER_REAL, PARAMETER_BOOLEAN}) {
    const auto value = CactusBase::parse_value(type, text);
    if (!value) continue;
    fuzz::require(CactusBase::parse_value(type, CactusBase::text_of(*value)) == value,
                  "a value reads back as it was written");
    CactusBase::is_in_range(*value, range, false);
  }
}

void try_thorn(const std::filesystem::path& folder) {
  static cactus::Company company = native_company();
  company.foreign.clear();
  const auto& thorn = company.foreign.emplace_back(cactus::CactusThorn{"Sample", folder});
  Findings findings;
  if (!cactus::rewrite_all(company, findings)) return;
  for (const auto write : {cactus::c_header, cactus::fortran_header, cactus::module_source}) write(thorn);
}

}  // namespace

void fuzz::try_input(const Source& source) {
  auto parts = split(source.text, "\n%%\n");
  parts.resize(9);
  try_value(parts[1], parts[2]);
  CactusBase::parse_table(parts[3]);

  std::filesystem::create_directory(scratch.folder() / "src");
  scratch.write("src/make.code.defn", parts[0]);
  scratch.write("src/a.c", parts[4]);
  scratch.write("interface.ccl", parts[5]);
  scratch.write("param.ccl", parts[6]);
  scratch.write("schedule.ccl", parts[7]);
  scratch.write("configuration.ccl", parts[8]);
  try_thorn(scratch.folder());
}

}  // namespace blackthorn
