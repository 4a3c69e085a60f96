// Reads parameter files in Cactus's syntax.
#pragma once

#include <memory>

#include "ccl/thorn.hpp"
#include "text/source.hpp"

namespace blackthorn::par {

struct Statements;

struct File {
  std::string base_name;  // $parfile
  std::vector<ccl::Name> active_thorns;
  std::shared_ptr<const Statements> statements;
};

// Each override is the text after a --set. Nothing if there were syntax errors.
std::optional<File> parse(const Source& source, const std::vector<std::string>& overrides, Findings& findings);

}  // namespace blackthorn::par
