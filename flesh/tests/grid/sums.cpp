#include <blackthorn/exact_sum.hpp>
#include <random>

#include "catch.hpp"
#include "grid/reduce.hpp"

namespace {

double exact_sum_of(const std::vector<double>& terms) {
  blackthorn::ExactSum sum;
  for (const double term : terms) sum.add(term);
  return sum.value();
}

double reduce_list(const std::vector<double>& values, blackthorn::Reduction reduction) {
  const blackthorn::Share all{values.data(), {{0, 0, 0}, {static_cast<int>(values.size()), 1, 1}}, {}};
  return blackthorn::reduce({&all, 1}, reduction, blackthorn::Ranks());
}

}  // namespace

TEST_CASE("an exact sum loses nothing, in any order") {
  std::mt19937 random(7);
  std::vector<double> terms{-0.1};
  for (int n = 0; n < 500; ++n) {
    const double term =
        std::ldexp(std::uniform_real_distribution(-1.0, 1.0)(random), static_cast<int>(random() % 2090) - 1070);
    terms.insert(terms.end(), {term, -term});
  }
  for (int shuffle = 0; shuffle < 5; ++shuffle) {
    std::shuffle(terms.begin(), terms.end(), random);
    CHECK(exact_sum_of(terms) == -0.1);
  }
}

TEST_CASE("an exact sum treats infinities as arithmetic does") {
  CHECK(exact_sum_of({1, INFINITY}) == INFINITY);
  CHECK(std::isnan(exact_sum_of({-INFINITY, INFINITY})));
  CHECK(std::isnan(exact_sum_of({1, NAN})));
}

TEST_CASE("reductions have their textbook values, and keep NaN") {
  using enum blackthorn::Reduction;
  const std::vector<double> values{3, -4, 0, 5};
  CHECK(reduce_list(values, minimum) == -4);
  CHECK(reduce_list(values, maximum) == 5);
  CHECK(reduce_list(values, sum) == 4);
  CHECK(reduce_list(values, average) == 1);
  CHECK(reduce_list(values, norm1) == 3);
  CHECK(reduce_list(values, norm2) == std::sqrt(12.5));
  CHECK(reduce_list(values, norm_inf) == 5);
  CHECK(reduce_list(values, count) == 4);
  for (const auto reduction : {minimum, maximum, sum, norm2, norm_inf})
    CHECK(std::isnan(reduce_list({1, NAN, 2}, reduction)));
  CHECK(!std::signbit(reduce_list({-0.0, 0.0}, minimum)));
}
