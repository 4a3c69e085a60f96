#include "grid/box_index.hpp"

// Boost.Geometry 1.74 includes headers that its own release deprecates.
#define BOOST_ALLOW_DEPRECATED_HEADERS
#include <boost/geometry/algorithms/disjoint.hpp>
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/iterator/function_output_iterator.hpp>

namespace blackthorn {

namespace {

// The tree multiplies extents, which would overflow an int.
using Corner = boost::geometry::model::point<double, 3, boost::geometry::cs::cartesian>;
using ClosedBox = boost::geometry::model::box<Corner>;
using NumberedBox = std::pair<ClosedBox, int>;

ClosedBox closed(const Box& box) {
  return {Corner(box.begin[0], box.begin[1], box.begin[2]), Corner(box.end[0] - 1, box.end[1] - 1, box.end[2] - 1)};
}

bool has_points(const Box& box) { return box.extent(0) > 0 && box.extent(1) > 0 && box.extent(2) > 0; }

}  // namespace

struct BoxIndex::Tree : boost::geometry::index::rtree<NumberedBox, boost::geometry::index::linear<16>> {
  using rtree::rtree;
};

BoxIndex::BoxIndex(Boxes boxes) : boxes_(std::move(boxes)) {
  std::vector<NumberedBox> entries;
  for (int number = 0; number < std::ssize(boxes_); ++number)
    if (has_points(boxes_[number])) entries.emplace_back(closed(boxes_[number]), number);
  tree_ = std::make_shared<Tree>(entries.begin(), entries.end());
}

std::vector<int> BoxIndex::meeting(const Box& points) const {
  std::vector<int> numbers;
  if (!has_points(points)) return numbers;
  tree_->query(boost::geometry::index::intersects(closed(points)),
               boost::make_function_output_iterator([&](const NumberedBox& box) { numbers.push_back(box.second); }));
  std::ranges::sort(numbers);
  return numbers;
}

Boxes BoxIndex::within(const Box& points) const {
  Boxes common;
  for (const int number : meeting(points)) common.push_back(intersection(boxes_[number], points));
  return common;
}

Boxes BoxIndex::outside(const Boxes& others) const {
  Boxes left;
  for (const Box& box : others)
    if (has_points(box)) std::ranges::copy(without({box}, within(box)), std::back_inserter(left));
  return left;
}

}  // namespace blackthorn
