// Runs the grammars, and words their errors.
#include <fmt/core.h>

#include <cctype>
#include <iterator>

#include "ccl/grammar/configuration.hpp"
#include "ccl/grammar/interface.hpp"
#include "ccl/grammar/param.hpp"
#include "ccl/grammar/schedule.hpp"
#include "ccl/grammar/test.hpp"
#include "text/names.hpp"

namespace blackthorn::ccl {
namespace grammar {
namespace {

bool is_name_letter(char c) { return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_'; }

std::string_view first_token(std::string_view rest) {
  constexpr std::size_t longest_shown = 60;
  const auto is_utf8_tail = [](char c) { return (static_cast<unsigned char>(c) & 0xC0U) == 0x80U; };
  const auto continues = is_name_letter(rest.front()) ? is_name_letter : +is_utf8_tail;
  std::size_t length = 1;
  while (length < std::min(rest.size(), longest_shown) && continues(rest[length])) ++length;
  return rest.substr(0, length);
}

std::string syntax_error(const Input& in) {
  const std::string_view rest(in.farthest, in.end());
  if (rest.starts_with("/*")) return "this comment is never closed";
  if (Input probe(rest); rest.starts_with('"') && !matches<quoted>(probe)) return "this quote is never closed";

  std::vector<std::string> choices, literals;
  for (const auto& [text, is_literal] : in.expected) {
    if (is_literal) literals.emplace_back(text);
    // Synonyms make the list long and say nothing new.
    if (text.starts_with("CCTK_") && std::ranges::count(in.expected, Expectation{text.substr(5), true}) > 0) continue;
    choices.push_back(is_literal ? fmt::format("'{}'", text) : std::string(text));
  }
  std::string wanted = choices.back();
  choices.pop_back();
  if (!choices.empty()) wanted = join(choices) + " or " + wanted;

  if (rest.empty()) return fmt::format("expected {}, but the text ends", wanted);
  const std::string_view found = first_token(rest);
  return fmt::format("expected {}, but found '{}'{}", wanted, found,
                     found.size() > 1 ? did_you_mean(found, literals) : "");
}

bool follows(Grammar grammar, Input& in) {
  switch (grammar) {
    case Grammar::interface:
      return matches<interface::file>(in);
    case Grammar::param:
      return matches<param::file>(in);
    case Grammar::schedule:
      return matches<schedule::file>(in);
    case Grammar::configuration:
      return matches<configuration::file>(in);
    case Grammar::test:
      return matches<test::file>(in);
    case Grammar::tags:
      return matches<tags_text>(in);
  }
  return false;
}

}  // namespace

void Input::skip() { matches<gap>(*this); }

bool Input::take_keyword(std::string_view word) {
  skip();
  const std::string_view rest(current(), end());
  const bool ends_there =
      rest.size() == word.size() || (rest.size() > word.size() && !is_name_letter(rest[word.size()]));
  if (!ends_there || !same_name(rest.substr(0, word.size()), word)) return missed({word, true});
  bump(word.size());
  return true;
}

bool Input::take_symbol(std::string_view symbol) {
  skip();
  if (!std::string_view(current(), end()).starts_with(symbol)) return missed({symbol, true});
  bump(symbol.size());
  return true;
}

bool Input::missed(Expectation expectation) {
  if (current() > farthest) {
    farthest = current();
    expected.clear();
  }
  if (current() == farthest && std::ranges::count(expected, expectation) == 0) expected.push_back(expectation);
  return false;
}

void Input::close_node(std::string_view kind, const char* start, std::size_t first_child) {
  // An operand without an operator stands for itself.
  if (kind == "chain" && nodes.size() == first_child + 1) return;
  const auto first = nodes.begin() + static_cast<std::ptrdiff_t>(first_child);
  Syntax parent{kind, {start, current()}, {std::make_move_iterator(first), std::make_move_iterator(nodes.end())}};
  drop_nodes(first_child);
  nodes.push_back(std::move(parent));
}

void Input::drop_nodes(std::size_t first) { nodes.resize(first); }

}  // namespace grammar

std::optional<Syntax> Reader::parse(Grammar grammar, std::string_view part) const {
  if (part.size() > max_file_bytes) {
    findings_.error({source_.file}, fmt::format("a .ccl file can have at most {} bytes", max_file_bytes));
    return std::nullopt;
  }
  grammar::Input in(part);
  try {
    if (grammar::follows(grammar, in)) return Syntax{"file", part, std::move(in.nodes)};
    findings_.error(where({in.farthest, 0}), grammar::syntax_error(in));
  } catch (const grammar::TooDeep& too_deep) {
    findings_.error(where({too_deep.position, 0}), fmt::format("this is nested more than {} deep", max_nesting));
  }
  return std::nullopt;
}

}  // namespace blackthorn::ccl
