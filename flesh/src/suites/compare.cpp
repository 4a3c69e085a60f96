#include "suites/compare.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <fstream>

#include "text/names.hpp"

namespace blackthorn::suites {
namespace {

constexpr std::size_t most_differences_shown = 3;

struct Row {
  std::size_t line;
  std::vector<std::string> words;
};

std::optional<std::vector<Row>> read_rows(const std::filesystem::path& path) {
  std::ifstream stream(path);
  std::vector<Row> rows;
  std::size_t line = 0;
  for (std::string text; std::getline(stream, text);) {
    Row row{++line, split_words(std::string_view(text).substr(0, text.find('#')))};
    if (!row.words.empty()) rows.push_back(std::move(row));
  }
  if (!stream.eof()) return std::nullopt;
  return rows;
}

std::optional<double> to_number(const std::string& word) {
  char* end = nullptr;
  const double value = std::strtod(word.c_str(), &end);
  return end == word.c_str() + word.size() ? std::optional(value) : std::nullopt;
}

// Why the words do not agree, or nothing if they do.
std::optional<std::string> disagreement(const std::string& expected, const std::string& actual, Tolerance tolerance) {
  const auto a = to_number(expected), b = to_number(actual);
  if (!a || !b) return expected == actual ? std::nullopt : std::optional<std::string>("the text differs");
  if (!std::isfinite(*a) || !std::isfinite(*b)) return "a value that is not finite always fails";
  const double difference = std::abs(*a - *b);
  const double allowed = std::max(tolerance.absolute, tolerance.relative * std::max(std::abs(*a), std::abs(*b)));
  if (difference == 0 || difference < allowed) return std::nullopt;
  return fmt::format("the difference is {:.3g} and the tolerance {:.3g} (ABSTOL {:g}, RELTOL {:g})", difference,
                     allowed, tolerance.absolute, tolerance.relative);
}

Comparison compare_rows(const std::string& file, const std::vector<Row>& expected, const std::vector<Row>& actual,
                        Tolerance tolerance) {
  Comparison result;
  std::size_t differences = 0;
  const auto differ = [&](const Row& row, const std::string& how) {
    if (++differences <= most_differences_shown)
      result.failures.push_back(fmt::format("{}:{}: {}", file, row.line, how));
  };
  for (std::size_t row = 0; row < std::min(expected.size(), actual.size()); ++row) {
    const auto &want = expected[row].words, &got = actual[row].words;
    if (want.size() != got.size()) {
      differ(expected[row], fmt::format("expected {} columns, got {}", want.size(), got.size()));
      continue;
    }
    for (std::size_t column = 0; column < want.size(); ++column) {
      if (to_number(want[column])) ++result.numbers;
      if (const auto why = disagreement(want[column], got[column], tolerance)) {
        differ(expected[row],
               fmt::format("column {}: expected {}, got {}; {}", column + 1, want[column], got[column], *why));
      }
    }
  }
  if (differences > most_differences_shown) {
    result.failures.push_back(fmt::format("{}: {} differences in all", file, differences));
  }
  if (expected.size() != actual.size()) {
    result.failures.push_back(fmt::format("{}: expected {} rows, got {}", file, expected.size(), actual.size()));
  } else if (result.numbers == 0 && differences == 0) {
    result.failures.push_back(file + ": the file has no numbers, so it compares nothing");
  }
  return result;
}

}  // namespace

Comparison compare_files(const std::filesystem::path& expected, const std::filesystem::path& actual,
                         Tolerance tolerance) {
  const std::string file = expected.string();
  const auto expected_rows = read_rows(expected), actual_rows = read_rows(actual);
  if (!expected_rows) return {0, {file + ": cannot read the file"}};
  if (!actual_rows) return {0, {file + ": the run did not write this file"}};
  return compare_rows(file, *expected_rows, *actual_rows, tolerance);
}

}  // namespace blackthorn::suites
