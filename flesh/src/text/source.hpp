// The one place where input files become text.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "text/findings.hpp"

namespace blackthorn {

inline constexpr std::size_t max_source_bytes = std::size_t{1} << 20;

// UTF-8 with LF line ends and no byte-order mark, whatever the file was.
struct Source {
  std::string file;
  std::string text;

  Location locate(std::size_t offset) const;

  // The last place located. Parsers ask in order, so going on from here keeps them linear.
  struct Cursor {
    std::size_t offset = 0;
    int line = 1, column = 1;
  };
  mutable Cursor cursor = {};

  // Of a generated text: where each line came from. These are the places that locate gives.
  std::vector<Location> origins = {};
};

// Nothing, with an error, if the bytes are not text or are too many.
std::optional<Source> decode_source(std::string file, std::string_view bytes, Findings& findings);
// "-" is standard input.
std::optional<Source> read_source(const std::filesystem::path& path, Findings& findings);

// For messages: "'x'", "the end of the line", "a curly quote (U+201C)", ...
std::string describe_character(std::string_view text, std::size_t offset);

}  // namespace blackthorn
