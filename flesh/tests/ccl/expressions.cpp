#include <random>

#include "thorn_text.hpp"

namespace blackthorn::ccl {
namespace {

const std::map<std::string, std::vector<Value>, std::less<>> parameter_values{
    {"n", {7}}, {"x", {0.5, 2.0}}, {"quiet", {false}}, {"data", {std::string("Pulse")}}, {"IO::out_every", {4}}};

const char* const parameter_declarations = R"(
INT n "" { * } 7
REAL x[2] "" { * } 0
BOOLEAN quiet "" {} no
STRING data "" { "" } "")";

double evaluate(const Expression& expression, Findings& findings) {
  const Environment environment{[](std::string_view name) {
                                  const auto found = parameter_values.find(name);
                                  return found == parameter_values.end() ? nullptr : &found->second;
                                },
                                [](std::string_view thorn) { return thorn == "ICN"; },
                                [](std::string_view implementation) { return implementation == "Grid"; },
                                [](std::string_view function) { return function == "Count"; }};
  return expression.evaluate(environment, findings);
}

double evaluate(const std::string& text, Findings& findings) {
  const Thorn thorn = ThornText{.param = parameter_declarations, .schedule = "if (" + text + ") STORAGE: a"}.parse();
  return evaluate(thorn.storage.at(0).condition, findings);
}

struct Sample {
  std::string text;
  int value;
};

// Parentheses stand only where a sum is a factor, so the value depends on precedence and on order.
Sample random_sum(std::mt19937& random, int depth) {
  Sample sum{"0", 0};
  for (auto terms = 1 + random() % 3; terms > 0; --terms) {
    const int first = static_cast<int>(random() % 10), divisor = static_cast<int>(1 + random() % 4);
    const Sample inner = depth > 0 ? random_sum(random, depth - 1) : Sample{"n", 7};
    const bool subtracts = random() % 2 == 0;
    sum.text += (subtracts ? " - " : "+") + std::to_string(first) + "*(" + inner.text + ")/" + std::to_string(divisor);
    sum.value += (subtracts ? -1 : 1) * (first * inner.value / divisor);
  }
  return sum;
}

}  // namespace

TEST_CASE("expressions follow C") {
  const std::vector<std::pair<const char*, double>> cases{{"N / 2", 3},
                                                          {"n / 2.0", 3.5},
                                                          {"-n % 4", -3},
                                                          {"1d1 * x[n - 7]", 5},
                                                          {"1 || 0 && 0", 1},
                                                          {"1 < 2 == 1", 1},
                                                          {"n >= 8", 0},
                                                          {"n != 7", 0},
                                                          {"!quiet", 1},
                                                          {"*data", 1},
                                                          {"quiet && 1 / 0", 0},
                                                          {"IO::out_every", 4},
                                                          {"CCTK_EQUALS(data, \"pulse\")", 1},
                                                          {"CCTK_Equals(data, \"puls\")", 0},
                                                          {"CCTK_IsThornActive(\"ICN\")", 1},
                                                          {"CCTK_IsThornActive(\"Grid\")", 0},
                                                          {"CCTK_IsImplementationActive(\"Grid\")", 1},
                                                          {"CCTK_IsFunctionAliased(\"Count\")", 1}};
  for (const auto& [text, value] : cases) {
    INFO(text);
    Findings findings;
    CHECK(evaluate(text, findings) == value);
    CHECK(findings.text() == "");
  }
}

TEST_CASE("an expression that has no value says why") {
  const std::vector<std::pair<const char*, const char*>> cases{{"n / 0", "1:9: error: this divides by zero"},
                                                               {"2147483647 + 1", "overflows"},
                                                               {"x[2]", "no element 2"},
                                                               {"x", "needs an index"},
                                                               {"data == \"Pulse\"", "CCTK_Equals"},
                                                               {"CCTK_Equals(n, \"7\")", "text is needed"},
                                                               {"x[0] % 2", "needs integers"},
                                                               {"IO::none", "no parameter 'IO::none'"}};
  for (const auto& [text, message] : cases) {
    Findings findings;
    CHECK(evaluate(text, findings) == 0);
    check_mentions(findings.text(), message);
  }
}

TEST_CASE("a statement has the conditions of the ifs and elses around it") {
  const Thorn thorn = ThornText{.param = parameter_declarations, .schedule = R"(
STORAGE: always
if (quiet) { STORAGE: a }
else if (n > 0) { if (n > 9) { STORAGE: b } else { STORAGE: chosen } }
else { if (1) { STORAGE: c } })"}
                          .parse();
  Findings findings;
  Strings active;
  for (const Storage& storage : thorn.storage) {
    if (evaluate(storage.condition, findings) != 0) active.push_back(storage.group.text);
  }
  CHECK(active == Strings{"always", "chosen"});
}

TEST_CASE("random integer arithmetic agrees with the compiler's") {
  std::mt19937 random(1);
  for (int i = 0; i < 200; ++i) {
    const Sample sample = random_sum(random, 2);
    INFO(sample.text);
    Findings findings;
    CHECK(evaluate(sample.text, findings) == sample.value);
  }
}

}  // namespace blackthorn::ccl
