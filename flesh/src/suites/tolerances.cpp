#include "suites/tolerances.hpp"

#include <fmt/format.h>

#include <regex>

namespace blackthorn::suites {
namespace {

// The library compiles and matches a pattern by recursion.
constexpr std::size_t max_pattern_length = 256;

void check_pattern(const ccl::Name& pattern, Findings& findings) {
  if (pattern.text.size() > max_pattern_length) {
    return findings.error(pattern.where, fmt::format("a pattern can have at most {} characters", max_pattern_length));
  }
  try {
    const std::regex compiled(pattern.text);
  } catch (const std::regex_error& error) {
    findings.error(pattern.where, fmt::format("'{}' is not a regular expression: {}", pattern.text, error.what()));
  }
}

void apply_rules(const std::vector<ccl::ToleranceRule>& rules, const std::string& file_name, double& tolerance) {
  for (const auto& [value, pattern] : rules) {
    if (pattern.text.empty()) tolerance = value;
  }
  for (const auto& [value, pattern] : rules) {
    if (!pattern.text.empty() && std::regex_search(file_name, std::regex(pattern.text))) tolerance = value;
  }
}

// From the weakest to the strongest.
std::vector<const ccl::TestSettings*> layers_of(const ccl::SuiteSettings& settings, std::string_view test) {
  std::vector layers{&settings.common};
  for (const auto& block : settings.tests) {
    if (block.name.text == test) layers.push_back(&block.settings);
  }
  return layers;
}

}  // namespace

void check_patterns(const ccl::SuiteSettings& settings, Findings& findings) {
  const auto check = [&](const ccl::TestSettings& layer) {
    for (const auto& rule : layer.absolute) check_pattern(rule.file_pattern, findings);
    for (const auto& rule : layer.relative) check_pattern(rule.file_pattern, findings);
  };
  check(settings.common);
  for (const auto& block : settings.tests) check(block.settings);
}

Tolerance tolerance_for(const ccl::SuiteSettings& settings, std::string_view test, const std::string& file_name) {
  Tolerance tolerance;
  for (const ccl::TestSettings* layer : layers_of(settings, test)) {
    apply_rules(layer->absolute, file_name, tolerance.absolute);
    apply_rules(layer->relative, file_name, tolerance.relative);
  }
  return tolerance;
}

std::optional<int> ranks_for(const ccl::SuiteSettings& settings, std::string_view test) {
  std::optional<int> ranks;
  for (const ccl::TestSettings* layer : layers_of(settings, test)) {
    if (layer->ranks) ranks = layer->ranks;
  }
  return ranks;
}

}  // namespace blackthorn::suites
