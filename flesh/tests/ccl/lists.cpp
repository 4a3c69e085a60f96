#include "ccl/test_settings.hpp"
#include "ccl/thorn_list.hpp"
#include "thorn_text.hpp"

namespace blackthorn::ccl {

TEST_CASE("a thorn list gives its thorns and nothing else") {
  Findings findings;
  const auto thorns = parse_thorn_list({"a.th", R"(
Base/Time   # time ( ) [ ]
MoL
#DISABLED Base/Old
!CRL_VERSION = 1.0
!DEFINE ROOT = Cactus
!DEFINE THORNS = $ROOT/arrangements
!TARGET = $ROOT/utils
!URL = https://example.org/tools.git
!CHECKOUT = ./manifest kuibit/examples
!TARGET = $THORNS/
!REPO_PATH= $2
!CHECKOUT = Waves/WaveToy Waves/doc
Waves/ICN)"},
                                       findings);
  CHECK(findings.text() == "");
  CHECK(texts_of(thorns) == Strings{"Time", "MoL", "WaveToy", "ICN"});
  CHECK((thorns.at(2).where.line == 13 && thorns[2].where.column == 13));
}

TEST_CASE("mistakes in a thorn list are named") {
  const auto messages = [](const std::string& text) {
    Findings findings;
    parse_thorn_list({"a.th", text}, findings);
    return findings.text();
  };
  check_mentions(messages("A/B\nC/b"), "a.th:2:1: warning: the thorn 'b' is listed twice");
  check_mentions(messages("A/../B"), "error: expected Arrangement/Thorn");
  check_mentions(messages("A/B; A/C"), "a.th:1:4: error");
  check_mentions(messages("!TAGRET = x"), "did you mean 'TARGET'?");
  check_mentions(messages("!CHECKOUT A/B"), "needs an '='");
  check_mentions(messages("!INCLUDE = other.th"), "not supported");
  std::string doubling = "!DEFINE A = x\n";
  for (int i = 0; i < 60; ++i) doubling += "!DEFINE A = $A$A\n";
  check_mentions(messages(doubling), "expands to more than");
}

TEST_CASE("test.ccl gives tolerances for the suite and for each test") {
  Findings findings;
  const SuiteSettings suite = parse_suite_settings({"test.ccl", R"(
EXTENSIONS gp tsv
ABSTOL 1.d-10  # no pattern
TEST pulse-2d
{
  reltol 1e-8 ^gxx\.[xy]{1,2}\.asc$
  NPROCS 2
}
TEST short { ABSTOL 1 })"},
                                                   findings);
  CHECK(findings.text() == "");
  CHECK(suite.extensions == Strings{"gp", "tsv"});
  CHECK((suite.common.absolute.at(0).value == 1e-10 && suite.common.absolute[0].file_pattern.text.empty()));
  const auto& [name, settings] = suite.tests.at(0);
  CHECK((name.text == "pulse-2d" && settings.ranks == 2));
  CHECK(settings.relative.at(0).file_pattern.text == R"(^gxx\.[xy]{1,2}\.asc$)");
  CHECK(suite.tests.at(1).settings.absolute.at(0).file_pattern.text.empty());

  parse_suite_settings({"test.ccl", "POSTPROC h5dump .*h5\nNPROCS 0\nABSTOL 1e999"}, findings);
  for (const char* part : {"POSTPROC is not supported", "NPROCS must be", "out of range"})
    check_mentions(findings.text(), part);
}

}  // namespace blackthorn::ccl
