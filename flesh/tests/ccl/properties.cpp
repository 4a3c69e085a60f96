#include <cctype>
#include <random>

#include "ccl/test_settings.hpp"
#include "ccl/thorn_list.hpp"
#include "text/names.hpp"
#include "thorn_text.hpp"

namespace blackthorn::ccl {
namespace {

// A space stands wherever blanks may, and a line ends wherever one must.
const ThornText spaced_thorn{
    "implements : a\ninherits : b , c\npublic :\nreal g type = gf timelevels = 2 { u , v } \"d\"\n"
    "int t type = array size = n + 1 distrib = constant\nint function f ( real in array x )\nuses function f\n",
    "restricted :\nint n \"d\" steerable = always { 0:* :: \"d\" } 1\nshares : b\nextends keyword k { \"w\" :: \"d\" "
    "}\n",
    "storage : g [ 2 ]\nif ( n > 0 && ! cctk_equals ( k , \"w\" ) ) {\n"
    "schedule r at evol after ( p q ) { lang : c\nreads : u ( interior ) , v\nwrites : t\n} \"d\" }\n",
    "requires thorns : b c\n"};

std::string outline(const Thorn& thorn) {
  Strings parts = texts_of(thorn.inherits);
  for (const Group& group : thorn.groups) parts.push_back(join(group.variables) + std::to_string(group.time_levels));
  for (const Parameter& parameter : thorn.parameters)
    parts.push_back(parameter.ranges.at(0).text + parameter.default_text);
  for (const ScheduleItem& item : thorn.schedule) {
    parts.push_back(item.parent.text + join(texts_of(item.after)));
    for (const Access& read : item.reads)
      parts.push_back(read.name.text + std::to_string(static_cast<int>(read.extent)));
  }
  return lower_case(join(parts) + join(texts_of(thorn.required_thorns)));
}

std::string restyle(const std::string& text, std::mt19937& random) {
  const Strings blanks{" ", "\t", "   ", " \\\n "}, line_ends{"\n", "\n\n", " # a \"comment {\n", "\t\n  "};
  std::string styled;
  for (const char c : text) {
    if (c == ' ' || c == '\n') {
      styled += (c == ' ' ? blanks : line_ends)[random() % 4];
    } else {
      styled += random() % 2 == 0 ? c : static_cast<char>(std::toupper(c));
    }
  }
  return styled;
}

std::string damage(std::string text, std::mt19937& random) {
  const std::string_view inserts = "{}()[]\"':,=#\\\n*/-$!09a ";
  for (auto edits = 1 + random() % 3; edits > 0 && !text.empty(); --edits) {
    const std::size_t at = random() % text.size();
    switch (random() % 4) {
      case 0:
        text.erase(at, 1 + random() % 8);
        break;
      case 1:
        text.insert(at, 1, inserts[random() % inserts.size()]);
        break;
      case 2:
        text.insert(at, text.substr(random() % text.size(), 20));
        break;
      default:
        text.resize(at);
    }
  }
  return text;
}

bool all_have_places(const Findings& findings) {
  return std::ranges::all_of(findings.list(), [](const Finding& finding) {
    return !finding.where.file.empty() && finding.where.line > 0 && finding.where.column > 0;
  });
}

constexpr std::array thorn_files{&ThornText::interface, &ThornText::param, &ThornText::schedule,
                                 &ThornText::configuration};

}  // namespace

TEST_CASE("case, blanks, comments and continued lines change nothing") {
  const std::string expected = outline(spaced_thorn.parse());
  std::mt19937 random(2);
  for (int i = 0; i < 200; ++i) {
    ThornText styled = spaced_thorn;
    for (const auto file : thorn_files) styled.*file = restyle(styled.*file, random);
    INFO(styled.interface << styled.param << styled.schedule << styled.configuration);
    REQUIRE(outline(styled.parse()) == expected);
  }
}

TEST_CASE("a damaged thorn either parses or gets errors with places") {
  std::mt19937 random(3);
  for (std::size_t i = 0; i < 4000; ++i) {
    ThornText damaged = spaced_thorn;
    std::string& text = damaged.*thorn_files[i % thorn_files.size()];
    text = damage(text, random);
    Findings findings;
    const bool parsed = damaged.try_parse(findings).has_value();
    INFO(text);
    REQUIRE((parsed != findings.has_errors() && all_have_places(findings)));
  }
}

TEST_CASE("a damaged thorn list or test.ccl gets errors with places") {
  std::mt19937 random(4);
  for (int i = 0; i < 2000; ++i) {
    Findings findings;
    const auto thorns = parse_thorn_list(
        {"a.th", damage("A/B # c\n!DEFINE ARR = x/arrangements\n!TARGET = $ARR\n!CHECKOUT = A/C\nA/D\n", random)},
        findings);
    parse_suite_settings({"test.ccl", damage("ABSTOL 1e-9\nTEST a\n{\n RELTOL 1e-8 x.*\n NPROCS 2\n}\n", random)},
                         findings);
    REQUIRE(all_have_places(findings));
    // A name becomes part of a path.
    REQUIRE(join(texts_of(thorns), "").find_first_of("/.$ ") == std::string::npos);
  }
}

}  // namespace blackthorn::ccl
