#include "par/value.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>

#include "text/names.hpp"

namespace blackthorn::par {

std::optional<double> Value::number() const {
  if (const auto* integer = as<Integer>()) return static_cast<double>(*integer);
  if (const auto* real = as<double>()) return *real;
  return {};
}

std::optional<Integer> Value::whole_number() const {
  if (const auto* integer = as<Integer>()) return *integer;
  const auto* real = as<double>();
  if (real != nullptr && std::abs(*real) <= 0x1p53 && std::trunc(*real) == *real) return static_cast<Integer>(*real);
  return {};
}

std::string Value::text() const {
  if (const auto* string = as<std::string>()) return *string;
  if (!spelling.empty()) return spelling;
  if (const auto* truth = as<bool>()) return *truth ? "yes" : "no";
  if (const auto* integer = as<Integer>()) return std::to_string(*integer);
  return fmt::format("{}", std::get<double>(content));
}

std::string Value::description() const {
  if (as<std::string>() != nullptr) return fmt::format("the string \"{}\"", abbreviated(text()));
  return (as<bool>() != nullptr ? "the boolean " : "the number ") + abbreviated(text());
}

Value read_number(const Step& step) {
  std::string digits = step.text;
  std::ranges::replace_if(
      digits, [](char c) { return c == 'd' || c == 'D'; }, 'e');
  const char* const end = digits.data() + digits.size();
  Integer integer = 0;
  if (const auto [last, error] = std::from_chars(digits.data(), end, integer); last == end && error == std::errc()) {
    return {integer, step.text};
  }
  double real = 0;
  if (std::from_chars(digits.data(), end, real).ec != std::errc()) {
    throw Mistake{step.offset, abbreviated(step.text) + " is outside the range of double precision"};
  }
  Value value{real, step.text};
  if (const auto whole = value.whole_number(); whole && digits.find('.') == std::string::npos) value.content = *whole;
  return value;
}

Value read_word(const Step& step) {
  const std::string word = lower_case(step.text);
  if (word == "yes" || word == "true") return {true, step.text};
  if (word == "no" || word == "false") return {false, step.text};
  if (word == "nan") return {std::numeric_limits<double>::quiet_NaN(), step.text};
  if (word == "inf") return {std::numeric_limits<double>::infinity(), step.text};
  return {step.text};
}

void check_string_size(const Step& step, std::size_t bytes) {
  if (bytes <= max_string_bytes) return;
  throw Mistake{step.offset, fmt::format("the string is longer than the limit of {} bytes", max_string_bytes)};
}

}  // namespace blackthorn::par
