// Reads .ccl files in Cactus's syntax.
#pragma once

#include "ccl/thorn.hpp"
#include "text/source.hpp"

namespace blackthorn::ccl {

struct ThornSources {
  Source interface, param, schedule, configuration;
};

// Also refuses, by name, whatever parses but is not supported. Nothing if there were errors.
std::optional<Thorn> parse_thorn(std::string name, const ThornSources& sources, Findings& findings);

// Only parses. The file's name tells which kind of .ccl file it is, or that it is a thorn list.
void check_syntax(const Source& source, Findings& findings);

}  // namespace blackthorn::ccl
