#include "suites/runner.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <ostream>

#include "par/parse.hpp"
#include "suites/compare.hpp"
#include "text/names.hpp"

namespace blackthorn::suites {
namespace {

namespace fs = std::filesystem;

struct Verdict {
  std::vector<std::string> failures;
  std::string summary;
};

std::string count_of(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

Verdict compare_folders(const fs::path& expected, const std::vector<fs::path>& files, const fs::path& actual,
                        const Suite& suite, const std::string& test) {
  Verdict verdict;
  std::size_t numbers = 0;
  for (const fs::path& file : files) {
    const Comparison comparison =
        compare_files(expected / file, actual / file, tolerance_for(suite.settings, test, file.filename()));
    numbers += comparison.numbers;
    verdict.failures.insert(verdict.failures.end(), comparison.failures.begin(), comparison.failures.end());
  }
  verdict.summary = fmt::format("{} in {}", count_of(numbers, "number"), count_of(files.size(), "file"));
  return verdict;
}

// A run also writes logs, timings and binary files, which are no results to compare.
std::vector<fs::path> results_under(const fs::path& folder, const Suite& suite) {
  std::vector<fs::path> files = files_under(folder);
  std::erase_if(files, [&](const fs::path& file) {
    const auto has_extension = [&](const std::string& extension) { return file.string().ends_with('.' + extension); };
    return !has_extension("asc") && std::ranges::none_of(suite.settings.extensions, has_extension);
  });
  return files;
}

Verdict compare_output(const fs::path& output, const Suite& suite, const std::string& test) {
  const fs::path expected = suite.folder / test;
  std::vector<fs::path> files = files_under(expected);
  // Stored output often has the copy of its parameter file that the run made.
  std::erase_if(files, [](const fs::path& file) { return file.extension() == ".par"; });
  if (files.empty()) {
    return {{expected.string() + ": there is no expected output, so the test compares nothing; --update writes it"},
            {}};
  }
  Verdict verdict = compare_folders(expected, files, output, suite, test);
  for (const fs::path& file : results_under(output, suite)) {
    if (!std::ranges::binary_search(files, file)) {
      verdict.failures.push_back((expected / file).string() +
                                 ": the run wrote this file, but it is missing from the suite");
    }
  }
  return verdict;
}

Verdict store_output(const fs::path& output, const Suite& suite, const std::string& test) {
  const fs::path expected = suite.folder / test;
  const std::vector<fs::path> files = results_under(output, suite);
  if (files.empty()) return {{expected.string() + ": the run wrote no ASCII output, so the test compares nothing"}, {}};
  // Output that would fail against itself is not stored.
  Verdict verdict = compare_folders(output, files, output, suite, test);
  if (!verdict.failures.empty()) return verdict;

  for (const fs::path& file : files) {
    fs::create_directories((expected / file).parent_path());
    fs::copy_file(output / file, expected / file, fs::copy_options::overwrite_existing);
  }
  for (const fs::path& file : results_under(expected, suite)) {
    if (!std::ranges::binary_search(files, file)) fs::remove(expected / file);
  }
  verdict.summary += " under " + expected.string();
  return verdict;
}

Verdict run_test(const Suite& suite, const std::string& test, Launch launch, Purpose purpose) {
  launch.ranks = ranks_for(suite.settings, test).value_or(launch.ranks);
  Trial trial;
  Verdict verdict{trial.run(suite.folder / (test + ".par"), launch), {}};
  if (verdict.failures.empty()) {
    verdict = (purpose == Purpose::update ? store_output : compare_output)(trial.output(), suite, test);
  }
  if (launch.ranks > 1) verdict.summary += fmt::format(", on {} ranks", launch.ranks);
  if (!verdict.failures.empty()) verdict.failures.push_back("The run's log and output are in " + trial.keep().string());
  return verdict;
}

// Expected output without its parameter file is a test that has silently stopped running.
std::vector<std::string> layout_failures(const Suite& suite) {
  if (suite.tests.empty()) return {suite.folder.string() + ": there is no .par file, so the suite compares nothing"};
  std::vector<std::string> failures;
  for (const fs::path& path : fs::directory_iterator(suite.folder)) {
    if (!results_under(path, suite).empty() && !std::ranges::binary_search(suite.tests, path.filename().string())) {
      failures.push_back(fmt::format("{0}.par: the file is missing, but {0} holds expected output", path.string()));
    }
  }
  return failures;
}

// Any other mistake in the file, a misspelt thorn included, is for the run to report.
std::vector<std::string> thorns_left_out(const fs::path& parameter_file, const ThornSearch& search) {
  Findings ignored;
  const auto source = read_source(parameter_file, ignored);
  const auto file = source ? par::parse(*source, {}, ignored) : std::nullopt;
  if (!file) return {};
  const Catalogue catalogue(search, ignored);
  std::vector<std::string> names;
  for (const ccl::Name& thorn : file->active_thorns) {
    if (catalogue.is_left_out(thorn.text)) names.push_back(thorn.text);
  }
  return names;
}

}  // namespace

bool run_suites(const std::vector<Suite>& suites, const Launch& launch, Purpose purpose, std::ostream& out) {
  const std::string_view success = purpose == Purpose::update ? "updated" : "passed";
  std::size_t successes = 0, skipped = 0;
  std::vector<std::string> failed;
  const auto report = [&](const std::string& name, const Verdict& verdict) {
    if (verdict.failures.empty()) {
      ++successes;
      out << fmt::format("{} {}: {}\n", success, name, verdict.summary);
    } else {
      failed.push_back(name);
      out << fmt::format("FAILED {}\n  {}\n", name, join(verdict.failures, "\n  "));
    }
    out.flush();
  };
  for (const Suite& suite : suites) {
    if (const auto failures = layout_failures(suite); !failures.empty()) report(suite.thorn, {failures, {}});
    for (const std::string& test : suite.tests) {
      const std::string name = suite.thorn + '/' + test;
      if (const auto absent = thorns_left_out(suite.folder / (test + ".par"), launch.search); !absent.empty()) {
        ++skipped;
        out << fmt::format("skipped {}: it needs {}, which this set of thorns lacks\n", name, join(absent));
      } else {
        report(name, run_test(suite, test, launch, purpose));
      }
    }
  }

  if (suites.empty()) {
    out << "FAILED: no test suite was found, so nothing was compared\n";
    return false;
  }
  if (successes == 0 && failed.empty()) {
    out << "FAILED: every test was skipped, so nothing was compared\n";
    return false;
  }
  out << fmt::format("{} {}, {}{} failed{}\n", count_of(successes, "test"), success,
                     skipped == 0 ? "" : fmt::format("{} skipped, ", skipped), failed.size(),
                     failed.empty() ? "" : ": " + join(failed));
  return failed.empty();
}

}  // namespace blackthorn::suites
