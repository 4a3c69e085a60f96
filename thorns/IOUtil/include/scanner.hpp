// Reads the small languages inside string parameters. Mistakes are thrown as InputError.
#pragma once

#include <algorithm>
#include <blackthorn/errors.hpp>
#include <cctype>
#include <charconv>
#include <cmath>
#include <string>
#include <string_view>

namespace IOUtil {

// Blanks and commas separate words.
class Scanner {
 public:
  explicit Scanner(std::string_view text) : rest_(text) {}

  bool at_end() {
    skip_blanks();
    return rest_.empty();
  }
  bool accept(std::string_view symbol) {
    skip_blanks();
    if (!rest_.starts_with(symbol)) return false;
    rest_.remove_prefix(symbol.size());
    return true;
  }
  // Up to a blank or a symbol, or in single quotes. `what` is for the message if there is none.
  std::string word(std::string_view what) {
    const bool is_quoted = accept("'");
    std::string text(rest_.substr(0, rest_.find_first_of(is_quoted ? "'" : " \t\r\n,{}=<>'")));
    if (!is_quoted && text.empty()) expected(what);
    rest_.remove_prefix(text.size());
    if (is_quoted && !accept("'")) expected("a closing quote");
    return text;
  }
  [[noreturn]] void expected(std::string_view what) const {
    const std::string place = rest_.empty() ? "at the end" : "before '" + std::string(rest_.substr(0, 30)) + "'";
    throw blackthorn::InputError("expected " + std::string(what) + " " + place);
  }

 private:
  void skip_blanks() { rest_.remove_prefix(std::min(rest_.find_first_not_of(" \t\r\n,"), rest_.size())); }

  std::string_view rest_;
};

inline std::string lower_case(std::string text) {
  for (char& letter : text) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  return text;
}

// As parameter files write them, 1.0d-3 included.
template <class Number> Number to_number(const std::string& word) {
  std::string text = lower_case(word.substr(word.starts_with('+') ? 1 : 0));
  std::ranges::replace(text, 'd', 'e');
  Number number{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc() || end != text.data() + text.size() || !std::isfinite(number))
    throw blackthorn::InputError("'" + word + "' is not " + (std::is_integral_v<Number> ? "an integer" : "a number"));
  return number;
}

}  // namespace IOUtil
