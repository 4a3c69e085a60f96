// Fills ghost zones from neighbouring ranks, periodic images and mirror images.
#pragma once

#include <blackthorn/driver.hpp>

#include "grid/ranks.hpp"

namespace blackthorn {

class GhostExchange {
 public:
  struct Item {
    double* data;
    Index3 parity;
  };
  struct Traffic {
    Int messages = 0, bytes = 0;
  };

  GhostExchange(const Grid& grid, const Decomposition& decomposition, const Ranks& ranks)
      : grid_(grid), decomposition_(decomposition), ranks_(ranks) {}

  // One message to each face neighbour carries all the fields.
  void fill(std::span<const Item> fields);

  const Traffic& sent() const { return sent_; }

 private:
  std::optional<int> neighbour(int axis, int side) const;
  void exchange(std::span<const Item> fields, int axis, const Box& span);
  void reflect(std::span<const Item> fields, int axis, const Box& span) const;

  const Grid& grid_;
  const Decomposition& decomposition_;
  const Ranks& ranks_;
  std::array<std::vector<double>, 2> outgoing_, incoming_;
  Traffic sent_;
};

}  // namespace blackthorn
