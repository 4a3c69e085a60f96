// The one place where input files become text.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "text/findings.hpp"

namespace blackthorn {

// UTF-8 with LF line ends and no byte-order mark, whatever the file was.
struct Source {
  std::string file;
  std::string text;

  Location locate(std::size_t offset) const;
};

// Nothing, with an error, if the bytes are not text or are too many.
std::optional<Source> decode_source(std::string file, std::string_view bytes, Findings& findings);
// "-" is standard input.
std::optional<Source> read_source(const std::filesystem::path& path, Findings& findings);

}  // namespace blackthorn
