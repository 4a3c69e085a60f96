#include "grid/layout.hpp"

#include <map>
#include <random>

#include "catch.hpp"
#include "grid/box_index.hpp"
#include "grid/rows.hpp"

TEST_CASE("no two places share memory, and the ghosts are the stored points that no component has") {
  using namespace blackthorn;
  std::mt19937 random(3);
  int shared = 0;
  for (int trial = 0; trial < 100; ++trial) {
    Boxes boxes(1 + random() % 5);
    for (Box& box : boxes)
      for (int axis = 0; axis < 3; ++axis) {
        const int first = static_cast<int>(random() % 16);
        box = box.with(axis, first, first + 1 + static_cast<int>(random() % 8));
      }
    std::vector<Component> components;
    for (const Box& box : united(boxes)) components.push_back({0, box, box, box.grown(2), {}});
    const auto length = static_cast<std::ptrdiff_t>(lay_out(components, 2));
    shared += arrays_of(components).size() < components.size() ? 1 : 0;

    std::map<std::ptrdiff_t, Index3> places;
    bool is_sound = true;
    for (const Component& part : components)
      for_each_row(part.stored, part.layout, [&](std::ptrdiff_t offset, Index3 index) {
        for (; index[0] < part.stored.end[0]; ++index[0], ++offset)
          is_sound = is_sound && offset >= 0 && offset + cache_line <= length &&
                     places.emplace(offset, index).first->second == index;
      });
    REQUIRE(is_sound);
    REQUIRE(points_in(boxes_of(ghosts_of(components))) + points_in(united(boxes)) == std::ssize(places));

    const BoxIndex index(united(boxes));
    const Box probe = boxes[0].grown(3);
    REQUIRE(index.within(probe) == within(index.boxes(), probe));
    REQUIRE(united(index.outside({probe})) == united(without({probe}, boxes)));
  }
  CHECK(shared > 20);
}
