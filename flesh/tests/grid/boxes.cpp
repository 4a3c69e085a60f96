#include <blackthorn/boxes.hpp>
#include <random>
#include <set>

#include "catch.hpp"

namespace {

std::multiset<blackthorn::Index3> points_listed(const blackthorn::Boxes& boxes) {
  std::multiset<blackthorn::Index3> points;
  for (const blackthorn::Box& box : boxes)
    for (int k = box.begin[2]; k < box.end[2]; ++k)
      for (int j = box.begin[1]; j < box.end[1]; ++j)
        for (int i = box.begin[0]; i < box.end[0]; ++i) points.insert({i, j, k});
  return points;
}

}  // namespace

TEST_CASE("unions and differences of boxes have the right points, once each, however they were listed") {
  using namespace blackthorn;
  std::mt19937 random(1);
  const auto some_boxes = [&] {
    Boxes boxes(1 + random() % 4);
    for (Box& box : boxes)
      for (int axis = 0; axis < 3; ++axis) {
        const int first = static_cast<int>(random() % 7) - 3;
        box = box.with(axis, first, first + static_cast<int>(random() % 6));
      }
    return boxes;
  };
  for (int trial = 0; trial < 200; ++trial) {
    const Boxes boxes = some_boxes(), holes = some_boxes();
    const auto listed = points_listed(boxes), removed = points_listed(holes);
    std::multiset<Index3> once, left;
    std::ranges::unique_copy(listed, std::inserter(once, once.end()));
    std::ranges::set_difference(once, removed, std::inserter(left, left.end()));
    REQUIRE(points_listed(united(boxes)) == once);
    REQUIRE(points_listed(without(united(boxes), holes)) == left);

    Boxes single_points;
    for (const Index3& point : once) single_points.push_back({point, {point[0] + 1, point[1] + 1, point[2] + 1}});
    REQUIRE(united(single_points) == united(boxes));
  }
}
