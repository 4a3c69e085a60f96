#include <random>

#include "catch.hpp"
#include "par/parse.hpp"
#include "par/statements.hpp"

using namespace blackthorn;

namespace {

std::string findings_in(const std::string& text, const std::vector<std::string>& overrides = {}) {
  Findings findings;
  const auto file = par::parse({"f.par", text}, overrides, findings);
  CHECK(file.has_value() != findings.has_errors());
  return findings.text();
}

}  // namespace

TEST_CASE("ActiveThorns accumulate, each with its place") {
  Findings findings;
  const auto file =
      par::parse({"dir/my run.par",
                  "!DESC \"x\"\nActiveThorns = \"AB A\n  # C\n  C\"\nactivethorns = D A::x = 1 ActiveThorns=\"a\""},
                 {"ActiveThorns=E AB"}, findings);
  REQUIRE(file);
  CHECK(file->base_name == "my run");
  std::string seen;
  for (const auto& [name, where] : file->active_thorns) {
    seen += name + '@' + std::to_string(where.line) + ':' + std::to_string(where.column) + ' ';
  }
  CHECK(seen == "AB@2:17 A@2:20 C@4:3 D@5:16 E@0:0 ");
  CHECK(findings.text() == "dir/my run.par:5:41: warning: thorn a is activated twice\n");
}

TEST_CASE("A syntax error gives one finding, with its place and cause") {
  const auto [line, place, cause] = GENERATE(table<std::string, std::string, std::string>({
      {"A::x = “abc”", "2:8", "a curly quote (U+201C)"},
      {"A::x = \"abc”", "2:8", "a curly quote does not close it"},
      {"A::x = −1", "2:8", "a Unicode minus sign"},
      {"A::x = 1e−3", "2:10", "a Unicode minus sign"},
      {"A::x = 2 – 1", "2:10", "a typographic dash"},
      {"A::x\u00A0= 1", "2:5", "a non-breaking space"},
      {"ActiveThorns = \"A\u00A0B\"", "2:18", "a non-breaking space"},
      {"ActiveThorns = \"A, B\"", "2:18", "separated by blanks"},
      {"A::x = 0,5", "2:9", "decimal comma"},
      {"A::x =", "2:7", "the value is missing"},
      {"A::x = # later", "2:8", "the value is missing"},
      {"A::x", "2:1", "has no '='"},
      {"A::x 3", "2:6", "expected '='"},
      {"A::x = \"abc", "2:8", "never closed"},
      {"A::x = \"abc\n# a \"quoted\" word", "2:8", "never closed"},
      {"A::x = abc\"", "2:11", "unexpected '\"'"},
      {"A::x = 'abc'", "2:8", "double quotes"},
      {"A::x = 3 km", "2:10", "unexpected 'km'"},
      {"A::x = 1 +", "2:8", "not complete"},
      {"A::x = [1, 2", "2:8", "never closed"},
      {"A::x = (1 + 2", "2:8", "never closed"},
      {"A:x = 1", "2:1", "Thorn::name"},
      {"ActiveThrons = \"A\n B\"", "2:1", "did you mean 'ActiveThorns'?"},
      {"$v = [1]", "2:6", "cannot hold a list"},
  }));
  const std::string findings = findings_in("A::before = 1\n" + line + "\nA::after = \"text\"\n");
  CHECK_THAT(findings, StartsWith("f.par:" + place + ": error: ") && Contains(cause));
  CHECK(std::ranges::count(findings, '\n') == 1);
}

TEST_CASE("Every syntax error is listed") {
  const std::string findings = findings_in("A::a = 0,5\nA::b = 1\nA::c =\nA::d = \"x\nA::e = 1 2", {"oops", "A::x"});
  for (const char* place : {"f.par:1:", "f.par:3:", "f.par:4:", "f.par:5:", "--set oops: ", "--set A::x: "}) {
    CHECK_THAT(findings, Contains(place));
  }
}

TEST_CASE("Lists have a limit") {
  std::string list = "A::x = [0";
  for (std::size_t i = 1; i < par::max_list_length; ++i) list += ",0";
  CHECK(findings_in(list + "]").empty());
  CHECK_THAT(findings_in(list + ",0]"), Contains("limit of 10000"));
}

TEST_CASE("Any soup of tokens is parsed or refused at a place inside it") {
  const std::array tokens{"A::x", "=", " = ", "\n", "\"", "$v",  "${",           "1",     ".5e", "(", ")", "[",  "]",
                          ",",    "-", "**",  "#",  "\\", "min", "ActiveThorns", "!DESC", "/",   "é", " ", "&&", "<"};
  std::mt19937 random(4);
  for (int trial = 0; trial < 5000; ++trial) {
    std::string text = trial % 2 == 0 ? "A::x = " : "";
    for (auto n = random() % 12; n > 0; --n) text += tokens[random() % tokens.size()];
    INFO(text);
    Findings findings;
    const bool is_parsed = par::parse({"f", text}, {}, findings).has_value();
    REQUIRE(is_parsed != findings.has_errors());
    for (const Finding& finding : findings.list()) {
      REQUIRE((finding.where.line >= 1 && finding.where.line <= 1 + std::ranges::count(text, '\n')));
      REQUIRE_FALSE(finding.cause.empty());
    }
  }
}
