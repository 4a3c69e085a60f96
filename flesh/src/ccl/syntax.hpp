// The syntax tree of a .ccl file, before anything in it has a meaning.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ccl/thorn.hpp"
#include "text/source.hpp"

namespace blackthorn::ccl {

// No input may exhaust the stack, or make the searches for duplicates slow.
inline constexpr int max_syntax_nodes = 20000;
inline constexpr int max_nesting = 100;

struct Syntax {
  std::string_view kind;  // the label of the grammar's node<>
  std::string_view text;  // a part of the source
  std::vector<Syntax> children;

  const Syntax* find(std::string_view child_kind) const;
  // For a child that the grammar guarantees.
  const Syntax& at(std::string_view child_kind) const;
  // Without its quotes and line continuations.
  std::string unquoted() const;
};

enum class Grammar : std::uint8_t { interface, param, schedule, configuration, test, cakernel, thorn_list, tags };

// One file, and where its findings go.
class Reader {
 public:
  Reader(const Source& source, Findings& findings) : source_(source), findings_(findings) {}

  // Nothing, with an error, if the text does not follow the grammar.
  std::optional<Syntax> parse(Grammar grammar) const { return parse(grammar, source_.text); }
  std::optional<Syntax> parse(Grammar grammar, std::string_view part) const;

  Location where(std::string_view part) const;
  Name name(const Syntax& syntax) const { return {std::string(syntax.text), where(syntax.text)}; }
  void error(const Syntax& syntax, std::string cause) const { findings_.error(where(syntax.text), std::move(cause)); }
  void warning(const Syntax& syntax, std::string cause) const {
    findings_.warning(where(syntax.text), std::move(cause));
  }
  // For what Cactus has and Blackthorn has not.
  void refuse(const Syntax& syntax, std::string_view what, std::string_view advice = {}) const;

  // `low`, with an error, if the text is not a whole number in the range.
  int integer(const Syntax& syntax, std::string_view what, int low, int high) const;
  // 0, with an error, if the number is out of range.
  double real(const Syntax& syntax) const;
  // The index of the word among the choices; nothing, with an error, if it is none of them.
  std::optional<std::size_t> choose(const Syntax& word, std::string_view what,
                                    const std::vector<std::string>& choices) const;

 private:
  const Source& source_;
  Findings& findings_;
};

}  // namespace blackthorn::ccl
