// A few thorns with every kind of parameter, for the unit tests and the fuzzer.
#pragma once

#include <stdexcept>

#include "ccl/parse.hpp"
#include "parameters/parameters.hpp"
#include "text/names.hpp"

namespace blackthorn::samples {

inline ccl::Thorn thorn(const std::string& name, const std::string& implementation, const std::string& param_ccl) {
  Findings findings;
  auto parsed = ccl::parse_thorn(
      name, {{"interface.ccl", "implements: " + implementation}, {"param.ccl", param_ccl}, {}, {}}, findings);
  if (!parsed) throw std::runtime_error(findings.text());
  return std::move(*parsed);
}

inline const std::vector<ccl::Thorn>& thorns() {
  static const std::vector<ccl::Thorn> all{
      thorn("Box", "Grid", R"(
        restricted:
        KEYWORD shape "" { "Cube" :: "" } "cube"
        REAL dx "" { (0:* :: "Positive" } 0.5
        global:
        BOOLEAN verbose "" { } no
        private:
        INT n "" { -1 :: "Unset"
                   1:9:2 :: "Odd" } -1
        INT count "" { *:* :: "" } 0
        REAL x "" { *:* :: "" } 0
        REAL bound "" { 0:inf :: "" } 1
        REAL centre[3] "" { [-1:1) :: "" } 0
        STRING folder "" { ".*" :: "" } "$parfile"
        STRING code "" { "^[a-z]+$" :: "Letters" } "a"
        STRING labels[2] "" { "" :: "" } "")"),
      thorn("Ball", "Ball", R"(
        shares: Grid
        EXTENDS KEYWORD shape { "ball" :: ""
                                "no" :: "" }
        USES REAL dx AS spacing)"),
      thorn("Globe", "Globe", R"(
        REAL radius "" { 0:* :: "" } 1
        shares: Grid
        EXTENDS KEYWORD shape { "Ball" :: "" })"),
  };
  return all;
}

// Nothing if the file has syntax errors. Unknown thorns are left out.
inline std::optional<Parameters> read(const Source& source, const std::vector<std::string>& overrides,
                                      Findings& findings) {
  const auto file = par::parse(source, overrides, findings);
  if (!file) return {};
  std::vector<const ccl::Thorn*> known, active;
  for (const ccl::Thorn& each : thorns()) {
    known.push_back(&each);
    for (const ccl::Name& name : file->active_thorns) {
      if (same_name(name.text, each.name)) active.push_back(&each);
    }
  }
  return Parameters(
      active, *file, [&] { return known; }, findings);
}

}  // namespace blackthorn::samples
