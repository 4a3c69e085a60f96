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

  GhostExchange(const Grid& grid, const Decomposition& decomposition, const Ranks& ranks, Traffic& sent)
      : grid_(grid), decomposition_(decomposition), ranks_(ranks), sent_(sent) {}

  // One message to each face neighbour carries all the fields.
  void fill(std::span<const Item> fields);

 private:
  std::optional<int> neighbour(int axis, int side) const;
  void exchange(std::span<const Item> fields, int axis, const Box& span);
  void reflect(std::span<const Item> fields, int axis, const Box& span) const;

  const Grid& grid_;
  const Decomposition& decomposition_;
  const Ranks& ranks_;
  Traffic& sent_;
  std::array<std::vector<double>, 2> outgoing_, incoming_;
};

}  // namespace blackthorn
