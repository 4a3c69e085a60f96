#include "parameters/hints.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "parameters/conversion.hpp"
#include "text/names.hpp"

namespace blackthorn {

namespace {

// Looks for a near name in the thorn, and then for the same name in another active thorn.
std::string parameter_hint(std::string_view prefix, std::string_view name, const ccl::Thorn& thorn,
                           std::span<const ccl::Thorn* const> active) {
  std::vector<std::string> candidates;
  for (const ccl::Parameter& own : thorn.parameters) candidates.push_back(fmt::format("{}::{}", prefix, own.name));
  if (std::string hint = did_you_mean(fmt::format("{}::{}", prefix, name), candidates); !hint.empty()) return hint;
  for (const ccl::Thorn* other : active) {
    for (const ccl::Parameter& parameter : other->parameters) {
      if (same_name(parameter.name, name)) return fmt::format("; did you mean '{}::{}'?", other->name, parameter.name);
    }
  }
  return fmt::format("; 'blackthorn describe {}' lists its parameters", thorn.name);
}

std::string explain_refused_keyword(const ParameterValue& parameter, const std::string& word,
                                    const KnownThorns& known) {
  std::vector<std::string> words, quoted, providers;
  for (const ccl::Range& range : parameter.ranges) {
    words.push_back(range.text);
    quoted.push_back('"' + range.text + '"');
  }
  for (const ccl::Thorn* thorn : known()) {
    for (const ccl::SharedParameter& shared : thorn->shared_parameters) {
      if (!has_prefix(*parameter.thorn, shared.implementation) ||
          !same_name(shared.name, parameter.declaration->name)) {
        continue;
      }
      for (const ccl::Range& range : shared.added_ranges) {
        words.push_back(range.text);
        if (same_name(range.text, word)) providers.push_back(thorn->name);
      }
    }
  }
  if (!providers.empty()) {
    return fmt::format("{} = \"{}\" needs a thorn that is not active; {}", full_name(parameter), word,
                       activation_advice(providers));
  }
  const auto odd = std::ranges::find_if(word, [](unsigned char c) { return c >= 0x80; });
  const auto odd_offset = static_cast<std::size_t>(odd - word.begin());
  return fmt::format("{} cannot be \"{}\"{}; its values are {}{}", full_name(parameter), abbreviated(word),
                     odd == word.end() ? "" : ", which has " + describe_character(word, odd_offset), join(quoted),
                     did_you_mean(word, words));
}

}  // namespace

bool has_prefix(const ccl::Thorn& thorn, std::string_view prefix) {
  return same_name(thorn.name, prefix) || same_name(thorn.implementation, prefix);
}

std::string activation_advice(const std::vector<std::string>& thorns) {
  return fmt::format("add {} to ActiveThorns", join(thorns, " or "));
}

std::string explain_unknown_parameter(std::string_view name, std::span<const ccl::Thorn* const> active,
                                      const KnownThorns& known) {
  const std::string_view prefix = name.substr(0, name.find(':')), own_name = name.substr(prefix.size() + 2);
  std::vector<std::string> prefixes, providers;
  for (const ccl::Thorn* thorn : active) {
    if (has_prefix(*thorn, prefix)) {
      return fmt::format("unknown parameter '{}'{}", name, parameter_hint(prefix, own_name, *thorn, active));
    }
    prefixes.insert(prefixes.end(), {thorn->name, thorn->implementation});
  }
  for (const ccl::Thorn* thorn : known()) {
    if (has_prefix(*thorn, prefix)) providers.push_back(thorn->name);
    prefixes.insert(prefixes.end(), {thorn->name, thorn->implementation});
  }
  if (!providers.empty()) {
    return fmt::format("'{}' belongs to a thorn that is not active; {}", name, activation_advice(providers));
  }
  return fmt::format("unknown thorn or implementation '{}' in '{}'{}", prefix, name, did_you_mean(prefix, prefixes));
}

std::string explain_refused_value(const ParameterValue& parameter, const ccl::Value& value, const KnownThorns& known) {
  const ccl::ParameterType type = parameter.declaration->type;
  if (type == ccl::ParameterType::keyword)
    return explain_refused_keyword(parameter, std::get<std::string>(value), known);
  const std::string shown = abbreviated(to_par_syntax(value));
  if (const auto* real = std::get_if<double>(&value); real != nullptr && !std::isfinite(*real)) {
    return fmt::format("{} must be finite, not {}", full_name(parameter), shown);
  }
  std::vector<std::string> ranges;
  for (const ccl::Range& range : parameter.ranges) {
    const std::string text = type == ccl::ParameterType::string ? '"' + range.text + '"' : range.text;
    ranges.push_back(range.description.empty() ? text : fmt::format("{} ({})", text, range.description));
  }
  return fmt::format("{} = {} is out of range; it must {} {}", full_name(parameter), shown,
                     type == ccl::ParameterType::string ? "match" : "be in", join(ranges, " or "));
}

}  // namespace blackthorn
