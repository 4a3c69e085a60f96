// A list of boxes, in which those near a place are found without looking at the others.
#pragma once

#include <blackthorn/boxes.hpp>
#include <memory>

namespace blackthorn {

class BoxIndex {
 public:
  explicit BoxIndex(Boxes boxes = {});

  const Boxes& boxes() const { return boxes_; }
  // The numbers of the boxes that have some of these points, in order.
  std::vector<int> meeting(const Box& points) const;
  // What they have of those points.
  Boxes within(const Box& points) const;
  // What they leave of some boxes.
  Boxes outside(const Boxes& others) const;

 private:
  struct Tree;

  Boxes boxes_;
  std::shared_ptr<const Tree> tree_;
};

}  // namespace blackthorn
