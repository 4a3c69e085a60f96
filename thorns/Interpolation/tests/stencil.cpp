#include "stencil.hpp"

#include <random>
#include <vector>

#include "catch.hpp"

using namespace blackthorn;
using namespace Interpolation;

namespace {

// x is reflected, y is periodic with period 4, and z has two outer faces.
Grid mixed_grid() {
  return {.axes = {Axis{16, Face::reflected, Face::outer, 0.25, 3.5, 0},
                   Axis{16, Face::periodic, Face::periodic, 0.5, 7.5, 0},
                   Axis{20, Face::outer, Face::outer, 0.125, 9.5, 0}},
          .ghost_width = 4};
}

}  // namespace

TEST_CASE("Each order is exact for polynomials of that degree, up to the faces") {
  const Grid grid = mixed_grid();
  const Layout layout{{1, 16, 256}, 0};
  std::mt19937 random(1);
  for (int order = 1; order <= 8; ++order) {
    const auto factor = [&](double x) { return std::pow(1 + x / 8, order); };
    std::vector<double> data(grid.whole().size());
    for (int n = 0; n < std::ssize(data); ++n) {
      const auto [x, y, z] = grid.position({n % 16, n / 16 % 16, n / 256});
      data[n] = factor(x) * factor(y) * factor(z);
    }
    for (int trial = 0; trial < 200; ++trial) {
      const Real3 point{std::uniform_real_distribution(0.0, 2.0)(random),
                        std::uniform_real_distribution(-2.0, 2.0)(random),
                        std::uniform_real_distribution(-0.75, 0.75)(random)};
      Stencil stencil{};
      for (int axis = 0; axis < 3; ++axis) {
        const double index = locate(grid, grid.all(), axis, point[axis]).value();
        stencil[axis] = place_stencil(grid, grid.all(), axis, index, order);
        stencil[axis].weigh(index, grid.axes[axis].spacing);
      }
      const auto result = Interpolation::apply(stencil, data.data(), layout);
      const double exact = factor(point[0]) * factor(point[1]) * factor(point[2]);
      REQUIRE(std::abs(result[0] - exact) < 1e-11);
      for (int axis = 0; axis < 3; ++axis)
        REQUIRE(std::abs(result[1 + axis] - exact * order / (8 + point[axis])) < 1e-10);
    }
  }
}

TEST_CASE("A stencil stays in the valid points, and within the ghost width of its centre") {
  const Grid grid = mixed_grid();
  const Box valid = grid.interior();
  for (int order = 1; order <= 8; ++order)
    for (double index = 3.5; index <= 15.5; index += 0.25) {
      const AxisStencil stencil = place_stencil(grid, valid, 2, index, order);
      const int last = stencil.first + stencil.width - 1;
      REQUIRE(stencil.first >= valid.begin[2]);
      REQUIRE(last < valid.end[2]);
      REQUIRE(std::max(last - stencil.centre(), stencil.centre() - stencil.first) <= (order + 1) / 2);
    }
}

TEST_CASE("Periodic images of a point have its index, and points outside have none") {
  const Grid grid = mixed_grid();
  const Box valid = grid.interior();
  CHECK(locate(grid, valid, 1, 0.75 - 12) == locate(grid, valid, 1, 0.75));
  CHECK(locate(grid, valid, 1, 0.75 + 4) == locate(grid, valid, 1, 0.75));
  CHECK(!locate(grid, valid, 0, 2.01));
  CHECK(!locate(grid, valid, 2, -0.76));
  CHECK(locate(grid, grid.all(), 2, -0.76));
  CHECK(!locate(grid, valid, 1, std::nan("")));
}
