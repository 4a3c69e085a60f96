#include <functional>
#include <numbers>

#include "catch.hpp"
#include "fifth_order.hpp"
#include "ppm.hpp"
#include "random_states.hpp"

namespace HydroRoe {
namespace {

using Reconstruction = std::function<double(const Row<double>&)>;

const Reconstruction weno = weno_z<double>;
const Reconstruction monotone = [](const Row<double>& u) { return mp5(u, 4); };
const Reconstruction parabola = [](const Row<double>& u) { return Ppm{}(u, 0.0, 0.0); };
const Reconstruction peaked_parabola = [](const Row<double>& u) { return Ppm{.keep_extrema = true}(u, 0.0, 0.0); };

// From the largest error on the faces from `first` to `last` for the cell averages of size × sin x.
double order(const Reconstruction& at_face, double first, double last, double size = 1) {
  const auto error = [&](double dx) {
    double worst = 0;
    for (int n = 0; n <= 2000; ++n) {
      const double face = std::lerp(first, last, n / 2000.0);
      const auto cell = [&](int i) { return size * std::sin(face + (i - 0.5) * dx) * std::sin(dx / 2) / (dx / 2); };
      worst = max(worst, abs(at_face({cell(-2), cell(-1), cell(0), cell(1), cell(2)}) - size * std::sin(face)));
    }
    return worst;
  };
  return std::log2(error(0.05) / error(0.025));
}

TEST_CASE("Each reconstruction has its order on a slope, and all but plain PPM at an extremum") {
  for (const double size : {1.0, 1e-60}) {
    for (const auto& [first, last] : {std::pair(-1.0, 1.0), std::pair(0.0, 6.3)}) {
      CHECK(abs(order(weno, first, last, size) - 5) < 0.2);
      CHECK(abs(order(monotone, first, last, size) - 5) < 0.2);
    }
    CHECK(abs(order(parabola, -1, 1, size) - 4) < 0.2);
    CHECK(abs(order(parabola, 0, 6.3, size) - 2) < 0.2);
    CHECK(abs(order(peaked_parabola, -1, 1, size) - 4) < 0.2);
  }
  // At the top of the wave.
  CHECK(order(peaked_parabola, std::numbers::pi / 2, std::numbers::pi / 2) > 3.8);
}

TEST_CASE("A step stays a step") {
  for (const Reconstruction& at_face : {weno, monotone, parabola, peaked_parabola})
    for (int first_high = -2; first_high <= 3; ++first_high) {
      const auto cell = [&](int i) { return i < first_high ? 1e-10 : 1.0; };
      CHECK(abs(at_face({cell(-2), cell(-1), cell(0), cell(1), cell(2)}) / cell(0) - 1) < 1e-12);
    }
}

TEST_CASE("PPM and MP5 make no extremum in monotone data") {
  RandomStates random(7);
  for (int trial = 0; trial < 5000; ++trial) {
    std::array<double, 5> u{};
    for (int n = 1; n < 5; ++n) u[n] = u[n - 1] + random.log_uniform(1e-3, 1e3);
    for (const Reconstruction& at_face : {monotone, parabola}) {
      const double face = at_face({u[0], u[1], u[2], u[3], u[4]});
      REQUIRE(face >= u[2]);
      REQUIRE(face <= u[3] * (1 + 1e-14));
    }
  }
}

TEST_CASE("PPM flattens shocks and steepens contacts, and neither elsewhere") {
  const Ppm ppm;
  const Row<double> jump(1, 1, 5, 10, 10), slope(1, 2, 3, 4, 5), level(1, 1, 1, 1, 1), slowing(0.5, 0.5, 0.2, 0, 0);
  CHECK(ppm.flattening(jump, slowing, 1) == 1);
  CHECK(ppm.flattening(jump, slowing, -1) == 0);
  CHECK(ppm.flattening(slope, slowing, 1) == 0);
  CHECK(ppm(jump, 1.0, 0.0) == 5);

  CHECK(ppm.steepening(jump, level) == 1);
  CHECK(ppm.steepening(jump, jump) == 0);
  CHECK(ppm.steepening(slope, level) == 0);
  CHECK(ppm(jump, 0.0, 1.0) == 10);
}

}  // namespace
}  // namespace HydroRoe
