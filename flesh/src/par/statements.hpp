// A parsed parameter file. Expressions are in postfix order, so evaluating them needs no recursion.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "text/source.hpp"

namespace blackthorn::par {

inline constexpr std::size_t max_nesting = 64, max_list_length = 10'000, max_string_bytes = 65'536;
inline constexpr std::size_t max_total_text_bytes = std::size_t{16} << 20;

// A syntax or evaluation error, at an offset into the statement's source. It has no cause if it only follows from
// an error that was already reported.
struct Mistake {
  std::size_t offset;
  std::string cause;
};

struct Step {
  enum class Kind : std::uint8_t {
    number,
    word,
    text,
    variable,
    variable_or_text,
    parameter,
    unary,
    binary,
    call,
    join
  };
  Kind kind;
  std::size_t offset;
  std::string text;
  std::size_t operands = 0;
};

using Expression = std::vector<Step>;

struct Statement {
  enum class Kind : std::uint8_t { description, active_thorns, variable, parameter };
  Kind kind = Kind::description;
  std::size_t source = 0;  // in Statements::sources
  std::size_t offset = 0, value_offset = 0;
  std::string name;  // "Thorn::name", or a variable's without the $
  Expression index;  // empty if there is none
  bool is_list = false;
  std::vector<Expression> values;

  // A --set has two readings, and the parameter's type chooses between them.
  Expression unquoted_string;
  std::optional<Mistake> not_an_expression;
};

struct Statements {
  std::vector<Source> sources;  // the file, then each --set
  std::vector<Statement> file, overrides;

  // The place in a --set is the option itself.
  Location locate(const Statement& statement, std::size_t offset) const {
    const Source& source = sources[statement.source];
    return statement.source == 0 ? source.locate(offset) : Location{source.file};
  }
};

// Parses text that holds one expression and nothing else. Throws a Mistake.
Expression parse_expression(std::string_view text);

}  // namespace blackthorn::par
