#include <fmt/format.h>

#include <algorithm>

#include "parameters/parameters.hpp"
#include "text/names.hpp"

namespace blackthorn {

namespace {

bool survives_decoding(const std::string& text) {
  Findings ignored;
  const auto source = decode_source("", text, ignored);
  return source && source->text == text;
}

// Strings have no escapes, so what a quoted string would change is written as char(code), and joined with +.
std::string string_syntax(const std::string& text) {
  const bool is_plain_utf8 = survives_decoding(text);
  // On a string's later lines, these would start a comment or look like the next statement.
  const bool can_break_lines = text.find_first_of("#=!") == std::string::npos;
  const auto needs_code = [&](unsigned char c) {
    return c == '"' || c == '$' || c == '\\' || c == '\r' || (c == '\n' && !can_break_lines) ||
           (c >= 0x80 && !is_plain_utf8);
  };
  // A --set takes its value for an expression only if it starts with a quote.
  std::vector<std::string> pieces(text.empty() || needs_code(text.front()) ? 1 : 0, "\"\"");
  for (auto begin = text.begin(); begin != text.end();) {
    const auto end = std::find_if(begin, text.end(), needs_code);
    pieces.push_back(begin == end ? fmt::format("char({})", static_cast<unsigned char>(*begin))
                                  : '"' + std::string(begin, end) + '"');
    begin = begin == end ? end + 1 : end;
  }
  return join(pieces, " + ");
}

}  // namespace

std::string to_par_syntax(const ccl::Value& value) {
  if (const auto* text = std::get_if<std::string>(&value)) return string_syntax(*text);
  if (const auto* truth = std::get_if<bool>(&value)) return *truth ? "yes" : "no";
  if (const auto* integer = std::get_if<int>(&value)) return std::to_string(*integer);
  const std::string digits = fmt::format("{}", std::get<double>(value));
  return digits.find_first_not_of("-0123456789") == std::string::npos ? digits + ".0" : digits;
}

}  // namespace blackthorn
