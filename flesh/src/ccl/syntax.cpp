#include "ccl/syntax.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <stdexcept>

#include "text/names.hpp"

namespace blackthorn::ccl {

const Syntax* Syntax::find(std::string_view child_kind) const {
  for (const Syntax& child : children) {
    if (child.kind == child_kind) return &child;
  }
  return nullptr;
}

const Syntax& Syntax::at(std::string_view child_kind) const {
  if (const Syntax* child = find(child_kind)) return *child;
  throw std::logic_error(fmt::format("the grammar gives a {} no {}", kind, child_kind));
}

std::string Syntax::unquoted() const {
  if (text.size() < 2 || std::string_view("\"'{").find(text.front()) == std::string_view::npos) {
    return std::string(text);
  }
  const std::string_view inside = text.substr(1, text.size() - 2);
  std::string plain;
  for (std::size_t i = 0; i < inside.size(); ++i) {
    const std::string_view pair = inside.substr(i, 2);
    if (pair == "\\\n") {
      ++i;
    } else if (pair == "\\\"") {
      plain += inside[++i];
    } else {
      plain += inside[i];
    }
  }
  return plain;
}

Location Reader::where(std::string_view part) const {
  return source_.locate(static_cast<std::size_t>(part.data() - source_.text.data()));
}

void Reader::refuse(const Syntax& syntax, std::string_view what, std::string_view advice) const {
  error(syntax, fmt::format("{} is not supported{}{}", what, advice.empty() ? "" : "; ", advice));
}

int Reader::integer(const Syntax& syntax, std::string_view what, int low, int high) const {
  const std::string text = syntax.unquoted();
  int value = 0;
  const auto [end, failure] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (failure == std::errc() && end == text.data() + text.size() && low <= value && value <= high) return value;
  error(syntax, fmt::format("{} must be a whole number from {} to {}, not '{}'", what, low, high, text));
  return low;
}

double Reader::real(const Syntax& syntax) const {
  std::string text = lower_case(syntax.text);
  std::replace(text.begin(), text.end(), 'd', 'e');
  double value = 0;
  if (std::from_chars(text.data(), text.data() + text.size(), value).ec != std::errc()) {
    error(syntax, fmt::format("the number {} is out of range", syntax.text));
  }
  return value;
}

std::optional<std::size_t> Reader::choose(const Syntax& word, std::string_view what,
                                          const std::vector<std::string>& choices) const {
  const std::string text = word.unquoted();
  for (std::size_t i = 0; i < choices.size(); ++i) {
    if (same_name(text, choices[i])) return i;
  }
  error(word, fmt::format("the {} '{}' is not supported (there are {}){}", what, text, join(choices),
                          did_you_mean(text, choices)));
  return std::nullopt;
}

}  // namespace blackthorn::ccl
