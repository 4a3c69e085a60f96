// What the checkpointed arrays hold of each horizon, as it was last found.
#pragma once

#include "surface.hpp"

namespace HorizonFinder {

// T is const in a routine that only reads the arrays.
template <class T> class Memory {
 public:
  Memory(std::span<T> shapes, std::span<T> motions, std::size_t n)
      : shape_(row(shapes, n, motions.size() / motion_size)), motion_(motions.subspan(n * motion_size, motion_size)) {}

  bool is_empty() const { return shape_[0] == 0; }
  double time() const { return motion_[when]; }

  Surface predict(double time) const {
    return {Tensors::vec([&](int i) { return motion_[centre + i] + (time - motion_[when]) * motion_[velocity + i]; }),
            {shape_.begin(), shape_.end()}};
  }

  void keep(const Surface& surface, double time) const {
    for (int i = 0; i < 3; ++i) {
      if (!is_empty()) motion_[velocity + i] = (surface.centre(i) - motion_[centre + i]) / (time - motion_[when]);
      motion_[centre + i] = surface.centre(i);
    }
    motion_[when] = time;
    std::ranges::copy(surface.shape, shape_.begin());
  }

 private:
  static constexpr std::size_t when = 0, centre = 1, velocity = 4, motion_size = 7;

  static std::span<T> row(std::span<T> table, std::size_t n, std::size_t rows) {
    return table.subspan(n * table.size() / rows, table.size() / rows);
  }

  std::span<T> shape_, motion_;
};

}  // namespace HorizonFinder
