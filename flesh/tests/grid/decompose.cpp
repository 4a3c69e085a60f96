#include "grid/decompose.hpp"

#include <random>

#include "catch.hpp"

namespace {

using namespace blackthorn;

Grid random_grid(std::mt19937& random) {
  Grid grid;
  grid.ghost_width = 1 + static_cast<int>(random() % 3);
  for (Axis& axis : grid.axes) {
    axis.points = 3 * grid.ghost_width + static_cast<int>(random() % 30);
    axis.lower = std::array{Face::outer, Face::reflected, Face::periodic}[random() % 3];
    axis.upper = axis.lower == Face::periodic ? Face::periodic : Face::outer;
  }
  return grid;
}

void visit_box(const Box& box, const Grid& grid, std::vector<int>& visits) {
  for (int k = box.begin[2]; k < box.end[2]; ++k)
    for (int j = box.begin[1]; j < box.end[1]; ++j)
      for (int i = box.begin[0]; i < box.end[0]; ++i)
        ++visits.at(i + grid.axes[0].points * (j + grid.axes[1].points * k));
}

void check_rank(const Grid& grid, const Decomposition& part) {
  if (part.interior.empty()) return;
  REQUIRE(part.owner(part.all.begin) == part.rank);
  REQUIRE(part.layout.offset(part.interior.begin) % 8 == 0);
  REQUIRE(part.layout.offset(part.stored.begin) >= 0);
  const Index3 last{part.stored.end[0] - 1, part.stored.end[1] - 1, part.stored.end[2] - 1};
  Component own{part.rank, part.interior, part.all, part.stored, {}};
  REQUIRE(part.layout.offset(last) + 8 <= static_cast<std::ptrdiff_t>(lay_out({&own, 1}, grid.ghost_width)));
  REQUIRE(own.layout.offset(last) == part.layout.offset(last));
}

}  // namespace

TEST_CASE("the patches of all ranks cover each point once") {
  std::mt19937 random(2000);
  for (int trial = 0; trial < 200; ++trial) {
    const Grid grid = random_grid(random);
    const int ranks = 1 + static_cast<int>(random() % 30);
    std::vector<int> visits(grid.whole().size()), expected = visits;
    visit_box(grid.all(), grid, expected);
    for (int rank = 0; rank < ranks; ++rank) {
      const Decomposition part = decompose(grid, ranks, rank);
      check_rank(grid, part);
      REQUIRE(part.ranks() == ranks);
      if (part.interior.empty()) continue;
      for (const PatchBoxes& patch : make_patches(grid, part.interior, trial % 2 == 0 ? 1 : 8)) {
        REQUIRE(patch.interior == intersection(patch.all, grid.interior()));
        REQUIRE(!patch.interior.empty());
        visit_box(patch.all, grid, visits);
      }
    }
    REQUIRE(visits == expected);
  }
}

TEST_CASE("ranks are thinner than their ghost zones only where they must be") {
  const Grid grid{{Axis{9}, Axis{9}, Axis{9}}, 2};
  for (int rank = 0; rank < 8; ++rank)
    for (int axis = 0; axis < 3; ++axis) CHECK(decompose(grid, 8, rank).interior.extent(axis) >= 2);
  CHECK(decompose(grid, 7, 0).cuts[2] == std::vector{2, 3, 4, 5, 6, 6, 6, 7});
}
