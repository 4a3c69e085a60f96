#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "par/value.hpp"
#include "text/names.hpp"

namespace blackthorn::par {

namespace {

struct RealFunction {
  std::string_view name;
  double (*apply)(double);
};

constexpr std::array<RealFunction, 15> real_functions{{
    {"sqrt", [](double x) { return std::sqrt(x); }},
    {"cbrt", [](double x) { return std::cbrt(x); }},
    {"exp", [](double x) { return std::exp(x); }},
    {"log", [](double x) { return std::log(x); }},
    {"abs", [](double x) { return std::abs(x); }},
    {"sin", [](double x) { return std::sin(x); }},
    {"cos", [](double x) { return std::cos(x); }},
    {"tan", [](double x) { return std::tan(x); }},
    {"asin", [](double x) { return std::asin(x); }},
    {"acos", [](double x) { return std::acos(x); }},
    {"atan", [](double x) { return std::atan(x); }},
    {"floor", [](double x) { return std::floor(x); }},
    {"ceil", [](double x) { return std::ceil(x); }},
    {"trunc", [](double x) { return std::trunc(x); }},
    {"real", [](double x) { return x; }},
}};

std::vector<std::string> function_names() {
  std::vector<std::string> names{"min", "max", "int", "bool", "char"};
  for (const RealFunction& function : real_functions) names.emplace_back(function.name);
  return names;
}

double number_argument(const Step& step, const Value& argument) {
  if (const auto number = argument.number()) return *number;
  throw Mistake{step.offset, fmt::format("{} needs a number, not {}", step.text, argument.description())};
}

Value extreme(const Step& step, std::span<const Value> arguments, bool largest) {
  const Value* best = arguments.data();
  bool all_are_integers = true;
  for (const Value& argument : arguments) {
    const double x = number_argument(step, argument), so_far = number_argument(step, *best);
    if (std::isnan(x) || (largest ? x > so_far : x < so_far)) best = &argument;
    all_are_integers = all_are_integers && argument.as<Integer>() != nullptr;
  }
  return all_are_integers ? Value{best->content} : Value{number_argument(step, *best)};
}

// int("3"), real("0.5") and bool("yes"), which serve for $ENV{NAME}.
Value from_text(const Step& step, std::string_view type, const std::string& text) {
  const std::vector<std::string> words = split_words(text);
  const std::string word = words.size() == 1 ? words[0] : "";
  if (type == "bool") {
    if (const Value truth = read_word({Step::Kind::word, step.offset, word}); truth.as<bool>()) return {truth.content};
  } else {
    const char* const end = word.data() + word.size();
    const char* const start = word.data() + (word.starts_with('+') && !word.starts_with("+-") ? 1 : 0);
    const auto reads = [&](auto& number) {
      const auto [last, error] = std::from_chars(start, end, number);
      return last == end && error == std::errc();
    };
    if (Integer integer = 0; type == "int" && reads(integer)) return {integer};
    if (double real = 0; type == "real" && reads(real) && std::isfinite(real)) return {real};
  }
  throw Mistake{step.offset, fmt::format("{} cannot read the string \"{}\": it needs {}", step.text, abbreviated(text),
                                         type == "int"    ? "a whole number"
                                         : type == "real" ? "a number"
                                                          : "yes, no, true or false")};
}

}  // namespace

Value apply_function(const Step& step, std::span<const Value> arguments) {
  const std::string name = lower_case(step.text);
  if (name == "min" || name == "max") return extreme(step, arguments, name == "max");
  const auto* const function = std::ranges::find(real_functions, name, &RealFunction::name);
  if (function == real_functions.end() && name != "int" && name != "bool" && name != "char") {
    throw Mistake{step.offset, fmt::format("unknown function '{}'{}", step.text, did_you_mean(name, function_names()))};
  }
  if (arguments.size() != 1) throw Mistake{step.offset, step.text + " takes one argument"};

  const Value& argument = arguments.front();
  const bool converts = name == "int" || name == "real" || name == "bool";
  if (const auto* text = argument.as<std::string>(); text != nullptr && converts) return from_text(step, name, *text);
  const bool converts_truth = converts && argument.as<bool>() != nullptr;
  const double x = converts_truth ? static_cast<double>(*argument.as<bool>()) : number_argument(step, argument);
  const auto mistake = [&](std::string_view what) {
    return Mistake{step.offset, fmt::format("{}({}) {}", step.text, argument.text(), what)};
  };
  if (name == "bool") return {x != 0};
  if (name == "int") {
    if (const auto nearest = Value{std::round(x)}.whole_number()) return {*nearest};
    throw mistake("does not fit in an integer");
  }
  if (name == "char") {
    const auto byte = argument.whole_number();
    if (!byte || *byte < 1 || *byte > 255) throw mistake("needs a byte's code, from 1 to 255");
    return {std::string(1, static_cast<char>(*byte))};
  }
  const double result = function->apply(x);
  if (std::isfinite(x) && !std::isfinite(result)) throw mistake("is not a finite real number");
  return {result};
}

}  // namespace blackthorn::par
