#include "text/source.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

namespace blackthorn {

namespace {

constexpr char32_t replacement_character = 0xFFFD, byte_order_mark = 0xFEFF;

char32_t byte_at(std::string_view bytes, std::size_t i) { return static_cast<unsigned char>(bytes[i]); }
bool is_continuation(char c) { return (static_cast<unsigned char>(c) & 0xC0) == 0x80; }
bool is_surrogate(char32_t code) { return code >= 0xD800 && code <= 0xDFFF; }

// Windows-1252, which is what files labelled Latin-1 hold, has its quotes and dashes among Latin-1's controls.
char32_t from_latin1(char32_t byte) {
  constexpr std::u32string_view windows = U"€�‚ƒ„…†‡ˆ‰Š‹Œ�Ž��‘’“”•–—˜™š›œ�žŸ";
  return byte >= 0x80 && byte < 0xA0 ? windows[byte - 0x80] : byte;
}

// Reads the character at i and moves past it. A byte that starts no valid UTF-8 sequence is Latin-1.
char32_t next_utf8(std::string_view bytes, std::size_t& i) {
  const char32_t first = byte_at(bytes, i++);
  if (first < 0xC2 || first > 0xF4) return from_latin1(first);
  const std::size_t more = first < 0xE0 ? 1 : first < 0xF0 ? 2 : 3;
  const std::string_view rest = bytes.substr(i, more);
  if (rest.size() < more || !std::ranges::all_of(rest, is_continuation)) return first;
  char32_t code = first & (0x3FU >> more);
  for (std::size_t k = 0; k < more; ++k) code = code << 6 | (byte_at(rest, k) & 0x3F);
  const char32_t smallest = more == 1 ? 0x80 : more == 2 ? 0x800 : 0x10000;
  if (code < smallest || code > 0x10FFFF || is_surrogate(code)) return first;
  i += more;
  return code;
}

char32_t next_utf16(std::string_view bytes, std::size_t& i, bool big_endian) {
  const auto unit = [&](std::size_t at) {
    return byte_at(bytes, at + (big_endian ? 0 : 1)) << 8 | byte_at(bytes, at + (big_endian ? 1 : 0));
  };
  const char32_t first = unit(i);
  i += 2;
  if (!is_surrogate(first)) return first;
  if (first >= 0xDC00 || i == bytes.size() || (unit(i) & 0xFC00) != 0xDC00) return replacement_character;
  i += 2;
  return 0x10000 + ((first & 0x3FF) << 10 | (unit(i - 2) & 0x3FF));
}

void append_utf8(std::string& text, char32_t code) {
  const int more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>(more == 0 ? code : (0xFF80U >> more) | code >> (6 * more));
  for (int k = more - 1; k >= 0; --k) text += static_cast<char>(0x80 | (code >> (6 * k) & 0x3F));
}

enum class Encoding : std::uint8_t { utf8, utf16_little, utf16_big };

// Without a mark, UTF-16 shows by the zero in each ASCII character.
Encoding guess_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE")) return Encoding::utf16_little;
  if (bytes.starts_with("\xFE\xFF")) return Encoding::utf16_big;
  std::size_t even = 0, odd = 0;
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    if (bytes[i] == '\0') ++(i % 2 == 0 ? even : odd);
  }
  if (std::max(even, odd) * 4 <= bytes.size()) return Encoding::utf8;
  return odd > even ? Encoding::utf16_little : Encoding::utf16_big;
}

std::string_view lookalike_name(char32_t code) {
  if ((code >= 0x2018 && code <= 0x201F) || code == 0xAB || code == 0xBB) return "a curly quote";
  if (code == 0x2212) return "a Unicode minus sign";
  if (code >= 0x2010 && code <= 0x2015) return "a typographic dash";
  if (code == 0xA0 || code == 0x202F) return "a non-breaking space";
  if ((code >= 0x2000 && code <= 0x200A) || code == 0x3000) return "a typographic space";
  if ((code >= 0x200B && code <= 0x200F) || code == 0xAD || code == 0x2060) return "an invisible character";
  if (code < 0x20 || code == 0x7F) return "a control character";
  return "";
}

}  // namespace

Location Source::locate(std::size_t offset) const {
  offset = std::min(offset, text.size());
  if (!origins.empty()) {
    const auto line = static_cast<std::size_t>(std::ranges::count(std::string_view(text).substr(0, offset), '\n'));
    return origins[std::min(line, origins.size() - 1)];
  }
  if (cursor.offset > text.size()) cursor = {};
  bool column_is_lost = false;
  while (cursor.offset > offset) {
    const char c = text[--cursor.offset];
    if (!is_continuation(c)) --cursor.column;
    if (c == '\n') --cursor.line, column_is_lost = true;
  }
  if (column_is_lost) {
    cursor.offset = std::string_view(text).substr(0, offset).rfind('\n') + 1;
    cursor.column = 1;
  }
  for (; cursor.offset < offset; ++cursor.offset) {
    if (!is_continuation(text[cursor.offset])) ++cursor.column;
    if (text[cursor.offset] == '\n') ++cursor.line, cursor.column = 1;
  }
  return {file, cursor.line, cursor.column};
}

std::optional<Source> decode_source(std::string file, std::string_view bytes, Findings& findings) {
  if (bytes.size() > max_source_bytes) {
    findings.error({file}, fmt::format("the file is larger than the limit of {} MiB", max_source_bytes >> 20));
    return {};
  }
  const Encoding encoding = guess_encoding(bytes);
  if (encoding != Encoding::utf8 && bytes.size() % 2 != 0) {
    findings.error({file}, "the file is not text, or is UTF-16 that was cut short");
    return {};
  }
  Source source{std::move(file), {}};
  char32_t previous = 0;
  for (std::size_t i = 0; i < bytes.size();) {
    const char32_t code =
        encoding == Encoding::utf8 ? next_utf8(bytes, i) : next_utf16(bytes, i, encoding == Encoding::utf16_big);
    if (code == 0) {
      findings.error(source.locate(source.text.size()), "the file is not UTF-8, UTF-16 or Latin-1 text: it has a NUL");
      return {};
    }
    // Joining files leaves marks in the middle too.
    if (code != byte_order_mark && (code != '\n' || previous != '\r')) {
      append_utf8(source.text, code == '\r' ? '\n' : code);
    }
    previous = code;
  }
  return source;
}

std::optional<Source> read_source(const std::filesystem::path& path, Findings& findings) {
  const bool is_stdin = path == "-";
  const std::string name = is_stdin ? "stdin" : path.string();
  const auto close = [](std::FILE* file) { std::fclose(file); };
  const std::unique_ptr<std::FILE, decltype(close)> opened(is_stdin ? nullptr : std::fopen(path.c_str(), "rb"));
  std::FILE* const file = is_stdin ? stdin : opened.get();
  std::string bytes(max_source_bytes + 1, '\0');
  if (file != nullptr) bytes.resize(std::fread(bytes.data(), 1, bytes.size(), file));
  if (file == nullptr || std::ferror(file) != 0) {
    const int cause = errno;
    findings.error({name}, "cannot read the file: " + std::generic_category().message(cause));
    return {};
  }
  return decode_source(name, bytes, findings);
}

std::string describe_character(std::string_view text, std::size_t offset) {
  if (offset >= text.size()) return "the end of the file";
  if (text[offset] == '\n') return "the end of the line";
  if (text[offset] == '\t') return "a tab";
  std::size_t end = offset;
  const char32_t code = next_utf8(text, end);
  const std::string_view name = lookalike_name(code);
  const std::string shown = name.empty() ? fmt::format("'{}'", text.substr(offset, end - offset)) : std::string(name);
  return name.empty() && code < 0x80 ? shown : fmt::format("{} (U+{:04X})", shown, static_cast<unsigned>(code));
}

}  // namespace blackthorn
