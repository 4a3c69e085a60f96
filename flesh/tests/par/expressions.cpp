#include <cstdlib>
#include <random>

#include "catch.hpp"
#include "par/evaluate.hpp"

using namespace blackthorn;

namespace {

par::Value value_of(const std::string& text) { return par::Evaluator("run").evaluate(par::parse_expression(text)); }

template <class T> bool gives(const std::string& text, T expected) {
  return value_of(text).content == par::Value{expected}.content;
}

std::string mistake_in(const std::string& text) {
  try {
    return "no mistake: " + value_of(text).text();
  } catch (const par::Mistake& mistake) {
    return mistake.cause;
  }
}

struct Sum {
  std::string text;
  par::Integer value;
};

// Writes a random expression with no more brackets than its precedence needs, and works out its value on the way.
Sum random_sum(std::mt19937& random, int depth) {
  const auto blank = [&] { return std::array{"", " ", "\t", " # note\n "}[random() % 4]; };
  const auto factor = [&]() -> Sum {
    if (depth > 0 && random() % 4 == 0) {
      const Sum inner = random_sum(random, depth - 1);
      return {"((" + inner.text + ") % 100)", inner.value % 100};
    }
    const auto n = static_cast<par::Integer>(random() % 19) - 9;
    return {std::to_string(n), n};
  };
  Sum sum{"", 0};
  for (auto terms = 1 + random() % 4; terms > 0; --terms) {
    Sum term = factor();
    for (auto factors = random() % 4; factors > 0; --factors) {
      const Sum next = factor();
      const char operation = next.value == 0 ? '*' : "*/%"[random() % 3];
      term.text += blank() + std::string(1, operation) + blank() + next.text;
      term.value = operation == '*' ? term.value * next.value
                                    : (operation == '/' ? term.value / next.value : term.value % next.value);
    }
    const bool subtracts = !sum.text.empty() && random() % 2 == 0;
    if (!sum.text.empty()) sum.text += blank() + std::string(subtracts ? "-" : "+") + blank();
    sum.text += term.text;
    sum.value += subtracts ? -term.value : term.value;
  }
  return sum;
}

}  // namespace

TEST_CASE("Numbers are integers if they are integral and have no point") {
  CHECK(gives("3", par::Integer{3}));
  CHECK(gives("+1D3", par::Integer{1000}));
  CHECK(gives("3.", 3.0));
  CHECK(gives(".5", 0.5));
  CHECK(gives("1.0d-3", 1e-3));
  CHECK(gives("1e-3", 1e-3));
  CHECK(gives("1e300", 1e300));
}

TEST_CASE("Operators follow Cactus") {
  CHECK(gives("1/2", par::Integer{0}));
  CHECK(gives("1.0/2", 0.5));
  CHECK(gives("-2**2", 4.0));
  CHECK(gives("1 + 2 * 3 ** 2", 19.0));
  CHECK(gives("1 < 2 == 3 >= 3.0", true));
  CHECK(gives("yes || no && no", true));
  CHECK(gives("!TRUE != no", false));
  CHECK(gives("1e18 * 1e18", 1e36));
  CHECK(gives("9000000000000000000 + 9000000000000000000", 1.8e19));
}

TEST_CASE("Functions") {
  CHECK(gives("max(1, 5, 3)", par::Integer{5}));
  CHECK(gives("MIN(1, 5.0)", 1.0));
  CHECK(gives("int(2.6) + int(yes)", par::Integer{4}));
  CHECK(gives("real(3) / 2", 1.5));
  CHECK(gives("bool(2)", true));
  CHECK(gives(R"~(int(" -12 ") + int("+2"))~", par::Integer{-10}));
  CHECK(gives(R"~(real("3") / 2)~", 1.5));
  CHECK(gives(R"~(bool("No"))~", false));
  CHECK(gives("sqrt(16) + cbrt(8) + abs(-1) + floor(1.5) + ceil(1.5) + trunc(-1.5)", 9.0));
  CHECK(value_of("exp(log(2)) + sin(asin(1)) + cos(acos(-1)) + tan(atan(3)) + cos($pi)").number() == Approx(4));
}

TEST_CASE("Strings") {
  setenv("BLACKTHORN_TEST_WORD", "there", 1);  // NOLINT(concurrency-mt-unsafe): the tests have one thread
  const auto [text, expected] = GENERATE(table<std::string, std::string>({
      {R"("a" + "b" * 2)", "abb"},
      {R"("$ENV{BLACKTHORN_TEST_WORD}/${parfile}_a $ 5")", "there/run_a $ 5"},
      {R"($parfile + "/x")", "run/x"},
      {"\"a # kept\n b # dropped\n c # closed\"", "a # kept\n b \n c "},
      {R"("say \"so\"")", R"(say \"so\")"},
      {"./out/$parfile.d", "./out/run.d"},
      {"/scratch/a-b", "/scratch/a-b"},
      {"2nd", "2nd"},
      {"1+log", "1+log"},
      {"Kerr/Kerr-Schild", "Kerr/Kerr-Schild"},
      {"run-007", "run-007"},
      {"char(34)", "\""},
  }));
  CHECK(gives(text, expected));
}

TEST_CASE("Mistakes in expressions are named") {
  const auto [text, cause] = GENERATE(table<std::string, std::string>({
      {"1/0", "division by zero"},
      {"1.5/0.0", "division by zero"},
      {"1%0", "division by zero"},
      {"1.5%2", "needs two integers"},
      {"1e999", "outside the range"},
      {"1e300*1e300", "overflows"},
      {"(-1)**0.5", "not a real number"},
      {"sqrt(-1)", "not a finite real number"},
      {R"~(int("2.5"))~", "needs a whole number"},
      {R"~(real("1 m"))~", "needs a number"},
      {R"~(bool("perhaps"))~", "needs yes, no"},
      {"int(1e30)", "does not fit"},
      {"int(nan)", "does not fit"},
      {"sqr(2)", "did you mean 'sqrt'?"},
      {"sin(1, 2)", "takes one argument"},
      {"2**3**2", "does not chain"},
      {"1 < 2 < 3", "does not chain"},
      {"1 && yes", "needs yes or no"},
      {"yes + 1", "cannot combine"},
      {"$parfle", "did you mean '$parfile'?"},
      {"$ENV{BLACKTHORN_NOT_SET}", "is not set"},
      {"\"ab\" * 4000000000000", "limit of 65536 bytes"},
      {"(1", "expected ')'"},
      {std::string(100'000, '('), "limit of 64"},
  }));
  CHECK_THAT(mistake_in(text), Contains(cause));
}

TEST_CASE("A long sum needs no deep recursion") {
  std::string text = "0";
  for (int i = 0; i < 100'000; ++i) text += "+1";
  CHECK(gives(text, par::Integer{100'000}));
}

TEST_CASE("Random integer arithmetic agrees with C++") {
  std::mt19937 random(3);
  for (int trial = 0; trial < 1000; ++trial) {
    const Sum sum = random_sum(random, 3);
    INFO(sum.text);
    REQUIRE(gives(sum.text, sum.value));
  }
}
