// Parses a thorn from the text of its files.
#pragma once

#include "catch.hpp"
#include "ccl/parse.hpp"

namespace blackthorn::ccl {

struct ThornText {
  std::string interface = "implements: Pulse", param = {}, schedule = {}, configuration = {};

  std::optional<Thorn> try_parse(Findings& findings, const std::string& name = "Pulse") const {
    return parse_thorn(name,
                       {{"interface.ccl", interface},
                        {"param.ccl", param},
                        {"schedule.ccl", schedule},
                        {"configuration.ccl", configuration}},
                       findings);
  }

  Thorn parse(const std::string& name = "Pulse") const {
    Findings findings;
    const auto thorn = try_parse(findings, name);
    REQUIRE(findings.text() == "");
    return thorn.value();
  }

  std::string errors() const {
    Findings findings;
    CHECK(!try_parse(findings).has_value());
    return findings.text();
  }
};

inline void check_mentions(const std::string& text, const std::string& part) {
  INFO("'" << part << "' is not in: " << text);
  CHECK(text.find(part) != std::string::npos);
}

using Strings = std::vector<std::string>;

inline Strings texts_of(const std::vector<Name>& names) {
  Strings texts;
  for (const Name& name : names) texts.push_back(name.text);
  return texts;
}

}  // namespace blackthorn::ccl
