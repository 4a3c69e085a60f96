// Shares one level among the ranks, by cutting it in two by planes again and again, so that a rank gets a few boxes
// with long rows. The cuts form a tree, which is also the index of the ranks' boxes. A branch is only worked out when
// it is asked for, so a rank spends about log(ranks) on each neighbour, and nothing on the others.
#pragma once

#include <blackthorn/boxes.hpp>
#include <blackthorn/driver.hpp>

namespace blackthorn {

class Partition {
 public:
  // Each cut evens out its two sides. A small level uses only the first ranks.
  Partition(const Grid& grid, const Boxes& boxes, int ranks);
  // The cuts line up as in this Cartesian grid of ranks, which thorns can rely on for level 0.
  Partition(const Grid& grid, const Decomposition& lattice);

  Boxes boxes_of(int rank) const;
  // In order. They include all that have some of these points.
  std::vector<int> ranks_near(const Box& points) const;

 private:
  struct Branch {
    Branch(Boxes points, int first, int count)
        : boxes(std::move(points)), bounds(bounds_of(boxes)), first_rank(first), ranks(count) {}

    Boxes boxes;
    Box bounds;
    int first_rank, ranks;
    bool is_worked_out = false;
    std::vector<Branch> halves;  // none if the first rank has it all
  };
  struct Cut {
    int axis, index, ranks_below;
  };

  std::vector<Branch>& halves_of(Branch& branch) const;
  std::optional<Cut> even_cut(const Branch& branch) const;
  static Cut lattice_cut(const Branch& branch, const Decomposition& lattice);
  void add_ranks_near(Branch& branch, const Box& points, std::vector<int>& ranks) const;

  int ghost_width_;
  std::optional<Decomposition> lattice_;
  mutable Branch root_;
};

}  // namespace blackthorn
