#include <fmt/format.h>

#include <cmath>
#include <limits>

#include "par/value.hpp"

namespace blackthorn::par {

namespace {

Mistake wrong_operands(const Step& step, const Value& left, const Value& right) {
  return {step.offset,
          fmt::format("'{}' cannot combine {} and {}", step.text, left.description(), right.description())};
}

bool truth_of(const Step& step, const Value& value) {
  if (const auto* truth = value.as<bool>()) return *truth;
  throw Mistake{step.offset, fmt::format("'{}' needs yes or no, not {}", step.text, value.description())};
}

template <class T> bool compare(std::string_view operation, const T& a, const T& b) {
  if (operation == "==") return a == b;
  if (operation == "!=") return a != b;
  if (operation[0] == '<') return operation == "<" ? a < b : a <= b;
  return operation == ">" ? a > b : a >= b;
}

Value comparison(const Step& step, const Value& left, const Value& right) {
  if (left.content.index() == right.content.index()) return {compare(step.text, left.content, right.content)};
  const auto a = left.number(), b = right.number();
  if (!a || !b) throw wrong_operands(step, left, right);
  return {compare(step.text, *a, *b)};
}

Value string_operation(const Step& step, const Value& left, const Value& right) {
  const auto* string = left.as<std::string>();
  if (const auto* count = right.as<Integer>(); step.text == "*" && count != nullptr && *count >= 0) {
    std::string repeated;
    for (Integer i = 0; i < *count && !string->empty(); ++i) check_string_size(step, (repeated += *string).size());
    return {repeated};
  }
  if (step.text != "+" && step.text != "-" && step.text != "/") throw wrong_operands(step, left, right);
  // Bare keywords such as 1+log and Kerr/Kerr-Schild parse as arithmetic, and keep their signs.
  const bool joins = step.text == "+" && string != nullptr;
  const std::string text = left.text() + (joins ? "" : step.text) + right.text();
  check_string_size(step, text.size());
  return {text};
}

// Nothing if the result needs more than 64 bits.
std::optional<Integer> integer_operation(char operation, Integer a, Integer b) {
  Integer result = 0;
  switch (operation) {
    case '+':
      return __builtin_add_overflow(a, b, &result) ? std::nullopt : std::optional(result);
    case '-':
      return __builtin_sub_overflow(a, b, &result) ? std::nullopt : std::optional(result);
    case '*':
      return __builtin_mul_overflow(a, b, &result) ? std::nullopt : std::optional(result);
    case '%':
      return b == -1 ? 0 : a % b;
    default:
      return b == -1 && a == std::numeric_limits<Integer>::min() ? std::nullopt : std::optional(a / b);
  }
}

double real_operation(std::string_view operation, double a, double b) {
  if (operation == "**") return std::pow(a, b);
  if (operation == "+") return a + b;
  if (operation == "-") return a - b;
  return operation == "*" ? a * b : a / b;
}

Value arithmetic(const Step& step, const Value& left, const Value& right) {
  const auto a = left.number(), b = right.number();
  if (!a || !b) throw wrong_operands(step, left, right);
  if ((step.text == "/" || step.text == "%") && *b == 0) throw Mistake{step.offset, "division by zero"};
  if (left.as<Integer>() != nullptr && right.as<Integer>() != nullptr && step.text != "**") {
    if (const auto result = integer_operation(step.text[0], *left.as<Integer>(), *right.as<Integer>()))
      return {*result};
  }
  if (step.text == "%") throw Mistake{step.offset, "'%' needs two integers"};
  const double result = real_operation(step.text, *a, *b);
  if (std::isfinite(*a) && std::isfinite(*b) && !std::isfinite(result)) {
    throw Mistake{step.offset, fmt::format("{} {} {} {}", left.text(), step.text, right.text(),
                                           std::isnan(result) ? "is not a real number" : "overflows")};
  }
  return {result};
}

}  // namespace

Value apply_unary(const Step& step, const Value& operand) {
  if (step.text == "!") return {!truth_of(step, operand)};
  const auto number = operand.number();
  if (!number) throw Mistake{step.offset, fmt::format("'{}' needs a number, not {}", step.text, operand.description())};
  if (step.text == "+") return {operand.content};
  const auto* integer = operand.as<Integer>();
  if (integer != nullptr && *integer != std::numeric_limits<Integer>::min()) return {-*integer};
  return {-*number};
}

Value apply_binary(const Step& step, const Value& left, const Value& right) {
  if (step.text == "&&" || step.text == "||") {
    const bool a = truth_of(step, left), b = truth_of(step, right);
    return {step.text == "&&" ? a && b : a || b};
  }
  if (step.text.find_first_of("<>=") != std::string::npos) return comparison(step, left, right);
  if (left.as<std::string>() != nullptr || right.as<std::string>() != nullptr)
    return string_operation(step, left, right);
  return arithmetic(step, left, right);
}

}  // namespace blackthorn::par
