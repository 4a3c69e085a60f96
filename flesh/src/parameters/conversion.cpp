#include "parameters/conversion.hpp"

#include <regex.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <utility>

#include "par/evaluate.hpp"
#include "text/names.hpp"

namespace blackthorn {

namespace {

using ccl::ParameterType;

struct Interval {
  std::optional<double> low, high, step;
  bool excludes_low = false, excludes_high = false;

  bool holds(double x) const {
    if (low && (excludes_low ? x <= *low : x < *low)) return false;
    if (high && (excludes_high ? x >= *high : x > *high)) return false;
    return !step || std::fmod(x - low.value_or(0), *step) == 0;
  }
};

std::optional<Interval> read_interval(std::string_view written) {
  std::string text = join(split_words(written), "");
  Interval interval;
  interval.excludes_low = text.starts_with('(');
  interval.excludes_high = text.ends_with(')');
  std::ranges::replace_if(
      text, [](char c) { return c == '(' || c == ')' || c == '[' || c == ']'; }, ' ');
  const std::array fields{&interval.low, &interval.high, &interval.step};
  std::size_t count = 0;
  for (std::size_t begin = 0; begin <= text.size(); ++count) {
    const std::size_t end = std::min(text.find(':', begin), text.size());
    const std::string field = join(split_words(text.substr(begin, end - begin)), "");
    begin = end + 1;
    if (count == fields.size()) return {};
    if (field.empty() || field == "*") continue;
    const auto value = par::evaluate_constant(field);
    if (!value || !value->number()) return {};
    *fields[count] = value->number();
  }
  if (count == 1) interval.high = interval.low;
  if (interval.step && !(*interval.step > 0)) return {};
  return interval;
}

// Nothing if the pattern is invalid. std::regex would recurse once for each character of the text.
std::optional<bool> matches(const std::string& pattern, const std::string& text) {
  regex_t compiled;
  if (regcomp(&compiled, pattern.c_str(), REG_EXTENDED | REG_NOSUB) != 0) return {};
  const bool found = regexec(&compiled, text.c_str(), 0, nullptr, 0) == 0;
  regfree(&compiled);
  return found;
}

std::optional<bool> to_boolean(const par::Value& value) {
  if (const auto* truth = value.as<bool>()) return *truth;
  const std::string word = lower_case(value.text());
  if (word == "yes" || word == "y" || word == "true" || word == "t" || word == "1") return true;
  if (word == "no" || word == "n" || word == "false" || word == "f" || word == "0") return false;
  return {};
}

// "*" means any finite number. A declaration admits infinity by naming it, in a range or as the default.
bool admits_infinity(const ParameterValue& parameter) {
  const auto names_it = [](const std::string& text) { return lower_case(text).find("inf") != std::string::npos; };
  return names_it(parameter.declaration->default_text) ||
         std::ranges::any_of(parameter.ranges, names_it, &ccl::Range::text);
}

}  // namespace

std::string full_name(const ParameterValue& parameter) {
  return parameter.thorn->name + "::" + parameter.declaration->name;
}

std::string_view type_name(ParameterType type) {
  constexpr std::array<std::string_view, 5> names{"INT", "REAL", "BOOLEAN", "KEYWORD", "STRING"};
  return names.at(static_cast<std::size_t>(type));
}

std::string_view expected_value(ParameterType type) {
  constexpr std::array<std::string_view, 5> phrases{"an integer", "a number", "yes or no", "a keyword", "a string"};
  return phrases.at(static_cast<std::size_t>(type));
}

bool holds_text(ParameterType type) { return type == ParameterType::keyword || type == ParameterType::string; }

std::optional<ccl::Value> to_type(ParameterType type, const par::Value& value) {
  if (holds_text(type)) return value.text();
  if (type == ParameterType::boolean) return to_boolean(value);
  // Cactus accepts numbers and arithmetic in quotes.
  const auto unquoted = value.as<std::string>() != nullptr ? par::evaluate_constant(value.text()) : value;
  if (!unquoted) return {};
  if (type == ParameterType::real) return unquoted->number();
  const auto whole = unquoted->whole_number();
  if (!whole || !std::in_range<int>(*whole)) return {};
  return static_cast<int>(*whole);
}

bool is_valid_range(ParameterType type, const ccl::Range& range) {
  if (type == ParameterType::string) return matches(range.text, "").has_value();
  return type == ParameterType::keyword || type == ParameterType::boolean || read_interval(range.text).has_value();
}

std::optional<ccl::Value> within_ranges(const ParameterValue& parameter, const ccl::Value& value) {
  const ParameterType type = parameter.declaration->type;
  const auto* real = std::get_if<double>(&value);
  if (real != nullptr && (std::isnan(*real) || (std::isinf(*real) && !admits_infinity(parameter)))) return {};
  if (type == ParameterType::boolean || (parameter.ranges.empty() && type != ParameterType::keyword)) return value;
  for (const ccl::Range& range : parameter.ranges) {
    if (type == ParameterType::keyword) {
      if (same_name(range.text, std::get<std::string>(value))) return range.text;
    } else if (type == ParameterType::string) {
      if (matches(range.text, std::get<std::string>(value)).value_or(false)) return value;
    } else if (const auto interval = read_interval(range.text)) {
      if (interval->holds(real != nullptr ? *real : std::get<int>(value))) return value;
    }
  }
  return {};
}

}  // namespace blackthorn
