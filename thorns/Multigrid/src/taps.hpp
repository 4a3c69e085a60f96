// The weights that carry values from one level to another along one axis.
#pragma once

#include "mesh.hpp"

namespace Multigrid {

template <int count> struct Taps {
  std::array<int, count> cell;
  std::array<float, count> weight;
};

// Linear interpolation to a fine cell. Next to a face it reads a ghost.
inline Taps<2> interpolation(const Line& fine, const Line& coarse, int cell) {
  if (fine.cells == coarse.cells) return {{cell, cell}, {1, 0}};
  const double position = (fine.centre(cell) - coarse.first) / coarse.spacing;
  const int below = static_cast<int>(std::floor(position));
  const auto fraction = static_cast<float>(position - below);
  return {{below, below + 1}, {1 - fraction, fraction}};
}

// Its transpose, as a mean around a coarse cell. What lies past a face is folded back. At a rotated face that is not
// the true image, but it keeps the residual's sum and needs no further messages.
inline Taps<4> averaging(const Line& fine, const Line& coarse, int cell) {
  if (fine.cells == coarse.cells) return {{cell, cell, cell, cell}, {1, 0, 0, 0}};
  const double position = (coarse.centre(cell) - fine.first) / fine.spacing;
  const int lowest = static_cast<int>(std::floor(position)) - 1;
  Taps<4> taps{};
  float total = 0;
  for (int n = 0; n < 4; ++n) {
    const double distance = std::abs(lowest + n - position) * fine.spacing / coarse.spacing;
    taps.cell[n] = fine.folded_back(lowest + n);
    taps.weight[n] = static_cast<float>(std::max(0.0, 1 - distance));
    total += taps.weight[n];
  }
  for (float& weight : taps.weight) weight /= total;
  return taps;
}

// The two fine cells nearest to a coarse cell's centre. That is enough for the coefficients, at an eighth of the cost.
inline Taps<2> nearest_pair(const Line& fine, const Line& coarse, int cell) {
  const auto cells = averaging(fine, coarse, cell).cell;
  return {{cells[1], cells[2]}, {0.5F, 0.5F}};
}

// The taps of this rank's cells of a target mesh, and the source cells that each rank's taps read.
template <int count> class TapTable {
 public:
  // taps_of(axis, cell of the target)
  TapTable(const Mesh& target, const auto& taps_of) : reach(target.owned()), first_(target.mine().begin) {
    const Box own = target.mine();
    for (int axis = 0; axis < 3; ++axis) {
      for (int cell = own.begin[axis]; cell < own.end[axis]; ++cell) taps_[axis].push_back(taps_of(axis, cell));
      for (Range& range : reach[axis])
        if (!range.empty())
          range = {std::ranges::min(taps_of(axis, range.begin).cell),
                   std::ranges::max(taps_of(axis, range.end - 1).cell) + 1};
    }
    my_reach = box_of(reach, target.part);
  }

  const Taps<count>& at(int axis, int cell) const { return taps_[axis][cell - first_[axis]]; }

  // Along x, for a row of this rank's cells. `from` starts at the first cell in reach.
  void apply_to_row(const float* from, float* to) const {
    const std::ptrdiff_t start = my_reach.begin[0];
    for (const Taps<count>& taps : taps_[0]) {
      float sum = taps.weight[0] * from[taps.cell[0] - start];
#pragma GCC unroll 4
      for (int n = 1; n < count; ++n) sum += taps.weight[n] * from[taps.cell[n] - start];
      *to++ = sum;
    }
  }

  Boxes reach;
  Box my_reach;

 private:
  Index3 first_;
  std::array<std::vector<Taps<count>>, 3> taps_;
};

struct TransferTaps {
  TapTable<4> down;
  TapTable<2> coefficients, up;  // the first reaches no further than `down`

  TransferTaps(const Mesh& fine, const Mesh& coarse)
      : down(coarse, [&](int axis, int cell) { return averaging(fine.lines[axis], coarse.lines[axis], cell); }),
        coefficients(coarse,
                     [&](int axis, int cell) { return nearest_pair(fine.lines[axis], coarse.lines[axis], cell); }),
        up(fine, [&](int axis, int cell) { return interpolation(fine.lines[axis], coarse.lines[axis], cell); }) {}
};

}  // namespace Multigrid
