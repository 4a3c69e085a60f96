// The power of the cold pressure, against the standard library's in long double.
#include "power.hpp"

#include <random>

#include "catch.hpp"

namespace HydroBase {
namespace {

double power_of(double x, double y) { return power(blackthorn::Batch(x), blackthorn::Batch(y)).get(0); }

TEST_CASE("a power is as exact as its exponent's round-off allows") {
  std::mt19937_64 random(3);
  std::uniform_real_distribution<double> uniform(-1, 1);
  for (const double decades : {1e-3, 0.5, 20.0, 70.0})
    for (int n = 0; n < 20000; ++n) {
      const double x = std::pow(10, decades * uniform(random)), y = 4 * uniform(random);
      const long double exact = std::pow(static_cast<long double>(x), static_cast<long double>(y));
      CAPTURE(x, y);
      REQUIRE(std::abs(power_of(x, y) / exact - 1) < 5e-16 * (1 + std::abs(y * std::log(x))));
    }
}

TEST_CASE("a power keeps vacuum empty, and does not hide a density that is not one") {
  CHECK(power_of(0, 0.58) == 0);
  CHECK(power_of(1, 2.3) == 1);
  CHECK(power_of(0.25, 2) == 0.0625);
  CHECK(power_of(1e-300, 4) < 1e-300);
  CHECK(std::isnan(power_of(-1e-10, 2)));
  CHECK(std::isnan(power_of(std::nan(""), 2)));
}

}  // namespace
}  // namespace HydroBase
