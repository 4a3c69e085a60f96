#include "ccl/test_settings.hpp"

#include <fmt/format.h>

#include "ccl/readers.hpp"

namespace blackthorn::ccl {
namespace {

void read_test_setting(const Syntax& setting, const Reader& reader, TestSettings& settings) {
  if (setting.kind == "POSTPROC") {
    reader.refuse(setting, "POSTPROC", "compare ASCII output");
  } else if (setting.kind == "NPROCS") {
    settings.ranks = reader.integer(setting.at("number"), "NPROCS", 1, max_test_ranks);
  } else {
    const Syntax* pattern = setting.find("pattern");
    (setting.kind == "ABSTOL" ? settings.absolute : settings.relative)
        .push_back({reader.real(setting.at("number")), pattern ? reader.name(*pattern) : Name{}});
  }
}

void read_test_block(const Syntax& block, const Reader& reader, SuiteSettings& suite) {
  SuiteSettings::Test test{reader.name(block.at("name")), {}};
  for (const Syntax& setting : block.children) {
    if (setting.kind != "name") read_test_setting(setting, reader, test.settings);
  }
  const auto is_same = [&](const SuiteSettings::Test& other) { return other.name.text == test.name.text; };
  if (std::any_of(suite.tests.begin(), suite.tests.end(), is_same)) {
    reader.error(block, fmt::format("the test '{}' has two blocks", test.name.text));
  }
  suite.tests.push_back(std::move(test));
}

}  // namespace

SuiteSettings parse_suite_settings(const Source& source, Findings& findings) {
  const Reader reader(source, findings);
  SuiteSettings suite;
  const auto file = reader.parse(Grammar::test);
  if (!file) return suite;
  for (const Syntax& statement : file->children) {
    if (statement.kind == "EXTENSIONS") {
      for (const Syntax& extension : statement.children) suite.extensions.emplace_back(extension.text);
    } else if (statement.kind == "TEST") {
      read_test_block(statement, reader, suite);
    } else {
      read_test_setting(statement, reader, suite.common);
    }
  }
  return suite;
}

}  // namespace blackthorn::ccl
