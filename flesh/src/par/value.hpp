// The values of expressions, and Cactus's arithmetic on them. Errors are thrown as a Mistake at the step.
#pragma once

#include <cstdint>
#include <span>
#include <variant>

#include "par/statements.hpp"

namespace blackthorn::par {

using Integer = std::int64_t;

struct Value {
  std::variant<Integer, double, bool, std::string> content;
  std::string spelling = {};  // of a literal, so that run-01 and 2.50 stay as they are in a string

  template <class T> const T* as() const { return std::get_if<T>(&content); }
  std::optional<double> number() const;
  // An integer, or a real that is one.
  std::optional<Integer> whole_number() const;
  std::string text() const;
  // "the string \"abc\"", "the number 1.5"
  std::string description() const;
};

Value read_number(const Step& step);
Value read_word(const Step& step);
Value apply_unary(const Step& step, const Value& operand);
Value apply_binary(const Step& step, const Value& left, const Value& right);
Value apply_function(const Step& step, std::span<const Value> arguments);

// Refuses a string of this size if it is over the limit.
void check_string_size(const Step& step, std::size_t bytes);

}  // namespace blackthorn::par
