#include <bit>
#include <cmath>
#include <random>

#include "catch.hpp"
#include "sample_thorns.hpp"

using namespace blackthorn;

namespace {

// Reads `text` as lines 2 and on of a file that activates Box.
struct Reading {
  explicit Reading(const std::string& text, const std::vector<std::string>& overrides = {})
      : parameters(samples::read({"run.par", "ActiveThorns = Box\n" + text}, overrides, findings)) {}

  template <class T> T get(std::string_view name, std::size_t element = 0) const {
    INFO(findings.text());
    REQUIRE_FALSE(findings.has_errors());
    return std::get<T>(parameters.value().find(name)->values.at(element));
  }

  Findings findings;
  std::optional<Parameters> parameters;
};

}  // namespace

TEST_CASE("Values have their declared types, under either prefix and in any case") {
  const Reading read(R"($n = 4  GRID::DX = 1.0 / $n  box::n = 6.0 / 2  Box::x = 2  Box::verbose = "Yes"
                        grid::count = "2 * 3"  Box::centre = [0.5, -1]  Box::labels[$n - 3] = 2.50  Box::bound = inf)");
  CHECK(read.findings.text().empty());
  CHECK(read.get<double>("Box::dx") == 0.25);
  CHECK(read.get<int>("Grid::n") == 3);
  CHECK(read.get<double>("Box::x") == 2);
  CHECK(read.get<bool>("Box::verbose"));
  CHECK(read.get<int>("Box::count") == 6);
  CHECK(read.parameters->find("Box::centre[1]")->values == std::vector<ccl::Value>{0.5, -1.0, 0.0});
  CHECK(read.get<std::string>("Box::labels", 1) == "2.50");
  CHECK(std::isinf(read.get<double>("Box::bound")));
  CHECK(read.get<std::string>("Box::shape") == "Cube");
  CHECK(read.get<std::string>("Box::folder") == "run");
  CHECK(read.parameters->find("Box::x")->assigned_at->line == 2);
  CHECK_FALSE(read.parameters->find("Box::code")->assigned_at);
}

TEST_CASE("Thorns share and extend parameters") {
  const Reading read("ActiveThorns = \"Ball Globe\" Grid::shape = BALL");
  CHECK(read.get<std::string>("Box::shape") == "ball");
  CHECK(read.parameters->find("Box::shape")->ranges.size() == 3);
  const ccl::Thorn& ball = samples::thorns()[1];
  CHECK(read.parameters->find(ball, "spacing") == read.parameters->find("Box::dx"));
  CHECK(read.parameters->find(ball, "verbose") == read.parameters->find("Box::verbose"));
  CHECK(read.parameters->find(ball, "count") == nullptr);
  CHECK(Reading("ActiveThorns = Ball Grid::shape = no").get<std::string>("Box::shape") == "no");
}

TEST_CASE("A bad assignment gives one finding, with its place and cause") {
  const auto [text, place, cause] = GENERATE(table<std::string, std::string, std::string>({
      {"Box::cuont = 1", "2:1", "did you mean 'Box::count'?"},
      {"Bxo::count = 1", "2:1", "did you mean 'Box'?"},
      {"ActiveThorns = Ball\nBall::dx = 1", "3:1", "did you mean 'Box::dx'?"},
      {"Globe::radius = 1", "2:1", "add Globe to ActiveThorns"},
      {"Box::shape = ball", "2:14", "add Ball or Globe to ActiveThorns"},
      {"Box::shape = cub", "2:14", "did you mean 'Cube'?"},
      {"Box::shape = \"cu–be\"", "2:14", "a typographic dash"},
      {"Box::count = 1.5", "2:14", "needs an integer, not the number 1.5"},
      {"Box::count = 3000000000", "2:14", "32 bits"},
      {"Box::count = yes", "2:14", "needs an integer"},
      {"Box::x = \"abc\"", "2:10", "needs a number"},
      {"Box::x = \"0,5\"", "2:10", "needs a number"},
      {"Box::verbose = 2", "2:16", "needs yes or no"},
      {"Box::dx = 0", "2:11", "must be in (0:* (Positive)"},
      {"Box::n = 4", "2:10", "out of range"},
      {"Box::n = 11", "2:10", "out of range"},
      {"Box::centre[2] = 1", "2:18", "out of range"},
      {"Box::x = nan", "2:10", "must be finite"},
      {"Box::x = -inf", "2:10", "must be finite"},
      {"Box::bound = nan", "2:14", "must be finite"},
      {"Box::code = \"a\" * 60000 + \"1\"", "2:13", "must match"},
      {"Box::centre = 0", "2:1", "did you mean 'Box::centre[0]'?"},
      {"Box::centre[3] = 0", "2:1", "indices 0 to 2"},
      {"Box::centre[-1] = 0", "2:1", "indices 0 to 2"},
      {"Box::centre = [0, 0, 0, 0]", "2:15", "has 3 elements"},
      {"Box::x[0] = 0", "2:1", "not an array"},
      {"Box::x = [0]", "2:10", "not a list"},
      {"Box::dx = 1\nGrid::dx = 2", "3:1", "to 2.0 here and to 1.0 on line 2"},
      {"Box::x = Box::dx\nBox::dx = 2", "3:1", "after it was used on line 2"},
      {"$a = 1/0\nBox::x = $a\nBox::dx = Box::x", "2:7", "division by zero"},
  }));
  const std::string findings = Reading(text).findings.text();
  CHECK_THAT(findings, StartsWith("run.par:" + place + ": error: ") && Contains(cause));
  CHECK(std::ranges::count(findings, '\n') == 1);
}

TEST_CASE("Doubtful assignments warn") {
  const auto [text, cause] = GENERATE(table<std::string, std::string>({
      {"Box::x = 1/4", "2:11: warning: 1/4 is an integer division and gives 0; write 1.0/4 for 0.25"},
      {"Box::verbose = 1", "write yes or no"},
      {"Box::x = 1 Box::x = 1.0", "set twice"},
      {"Box::folder = \"a\u00A0b\"", "non-breaking space"},
  }));
  const Reading read(text);
  CHECK_FALSE(read.findings.has_errors());
  CHECK_THAT(read.findings.text(), Contains(cause));
}

TEST_CASE("A missing thorn's parameters add no findings") {
  CHECK(Reading("ActiveThorns = Carpet Carpet::a = 1 Driver::b = Carpet::a").findings.text().empty());
}

TEST_CASE("--set replaces an assignment before anything is evaluated") {
  const Reading read("$n = 2 Box::dx = 1/0 Box::x = 2 * Box::dx + Box::count Box::centre = [0.1, 0.2] $m = $n + 1",
                     {"grid::dx=7", "Box::dx=1.0/$n", "Box::count=5", "Box::centre[1]=0.5", "$n=4", "Box::n=$m"});
  CHECK(read.get<double>("Box::dx") == 0.25);
  CHECK(read.get<double>("Box::x") == 5.5);
  CHECK(read.get<int>("Box::n") == 5);
  CHECK(read.parameters->find("Box::centre")->values == std::vector<ccl::Value>{0.1, 0.5, 0.0});
  CHECK(Reading("Box::centre = [0.1, 0.2]", {"Box::centre=[0.3]"}).get<double>("Box::centre", 1) == 0);
  CHECK(Reading("", {"Box::labels=[a, \"b c\"]"}).get<std::string>("Box::labels", 1) == "b c");
  CHECK_THAT(Reading("", {"Box::x=0,5"}).findings.text(), StartsWith("--set Box::x=0,5: error: a decimal comma"));
  CHECK_THAT(Reading("", {"Box::x="}).findings.text(), Contains("the value is missing"));
  CHECK_THAT(Reading("", {"$n=1"}).findings.text(), Contains("does not define $n"));
}

TEST_CASE("--set takes a string as it stands") {
  for (const std::string text : {"", "a b", "Box::x", "1/4", "[a]", "x # y", "it's \"so\"", "$(a) $", "é\\", "\"a"}) {
    CHECK(Reading("", {"Box::folder=" + text}).get<std::string>("Box::folder") == text);
  }
  CHECK(Reading("", {"Box::folder=\"a b\""}).get<std::string>("Box::folder") == "a b");
  CHECK(Reading("", {"Box::folder=${parfile}_2"}).get<std::string>("Box::folder") == "run_2");
  const Reading dollar("", {"Box::folder=a$b"});
  CHECK(dollar.get<std::string>("Box::folder") == "a$b");
  CHECK_THAT(dollar.findings.text(), Contains("warning: the variable $b is not defined"));
}

TEST_CASE("The resolved file gives back random values exactly") {
  const std::array pieces{"a", " ",    "\n", "\"",     "\\",      "#",     "$pi",
                          "é", "\xE9", "\r", "\uFEFF", "A::b = ", "!DESC", "\t"};
  std::mt19937_64 random(5);
  for (int trial = 0; trial < 500; ++trial) {
    std::string text;
    for (auto n = random() % 8; n > 0; --n) text += pieces[random() % pieces.size()];
    const auto real = trial < 3 ? std::array{-0.0, 5e-324, 1e22}[trial] : std::bit_cast<double>(random());
    const auto integer = static_cast<int>(random());
    if (!std::isfinite(real)) continue;
    const Reading first("", {"Box::folder=" + to_par_syntax(text), "Box::x=" + to_par_syntax(real),
                             "Box::count=" + to_par_syntax(integer)});
    const std::string resolved = first.parameters->resolved_file();
    INFO(resolved);
    Findings findings;
    const auto second = samples::read(decode_source("other.par", resolved, findings).value(), {}, findings);
    REQUIRE(findings.text().empty());
    REQUIRE(std::get<std::string>(second->find("Box::folder")->values[0]) == text);
    REQUIRE(std::bit_cast<long>(std::get<double>(second->find("Box::x")->values[0])) == std::bit_cast<long>(real));
    REQUIRE(std::get<int>(second->find("Box::count")->values[0]) == integer);
  }
}
