// The mirrors and turns by which a grid stands for more of space than it covers. Whatever looks beyond the grid's
// faces at coordinate 0, or counts the whole of space, goes by these.
#pragma once

#include <blackthorn/driver.hpp>
#include <stdexcept>
#include <utility>

namespace blackthorn {

// A variable, and a factor for its values.
struct SignedVariable {
  Variable variable;
  int sign;
};

// A map of space onto itself: x and y change places if `swaps`, and then each coordinate is multiplied by its sign.
struct Symmetry {
  Index3 sign{1, 1, 1};
  bool swaps = false;

  // The axis that becomes this one.
  constexpr int source_axis(int axis) const { return swaps && axis < 2 ? 1 - axis : axis; }
  // The image of a position, or of any vector.
  constexpr Real3 operator()(const Real3& vector) const {
    return {sign[0] * vector[source_axis(0)], sign[1] * vector[source_axis(1)], sign[2] * vector[2]};
  }
  constexpr Symmetry inverse() const { return {{sign[source_axis(0)], sign[source_axis(1)], sign[2]}, swaps}; }
  // −1 for a mirror image. An axial vector, such as a spin, takes this factor too.
  constexpr int handedness() const { return sign[0] * sign[1] * sign[2] * (swaps ? -1 : 1); }
  // The factor that the reversed axes give a component with these parities.
  constexpr int sign_of(const Index3& parity) const {
    return (sign[0] < 0 ? parity[0] : 1) * (sign[1] < 0 ? parity[1] : 1) * (sign[2] < 0 ? parity[2] : 1);
  }
  // At the image of a position, `variable` has the value that the result has at the position.
  SignedVariable source_of(Variable variable, const VariableInfo& info) const {
    if (!swaps) return {variable, sign_of(info.parity)};
    if (info.swap_sign == 0)
      throw InputError("a quarter turn needs the tensor type of " + info.full_name() +
                       ": put its components in one group, with the tag tensortypealias");
    return {{variable.id + info.swap_offset, variable.time_level}, info.swap_sign * sign_of(info.parity)};
  }
  friend constexpr bool operator==(const Symmetry&, const Symmetry&) = default;
};

// The symmetry that takes a position on the grid's side of the folded faces to this one. Its inverse finds that
// position.
inline Symmetry symmetry_to(const Grid& grid, const Real3& position) {
  Symmetry symmetry;
  for (int axis = 0; axis < 3; ++axis) symmetry.sign[axis] = grid.is_folded(axis) && position[axis] < 0 ? -1 : 1;
  if (grid.is_rotated(1))
    symmetry.swaps = symmetry.sign[0] != symmetry.sign[1];
  else if (grid.is_rotated(0))
    symmetry.sign[1] = symmetry.sign[0];
  return symmetry;
}

// The image of a position on the grid's side of the folded faces.
inline Real3 folded(const Grid& grid, const Real3& position) { return symmetry_to(grid, position).inverse()(position); }

// One for each copy of the grid that space holds. The first is the identity. Periods are not among them.
inline std::vector<Symmetry> symmetries_of(const Grid& grid) {
  std::vector<Symmetry> all;
  for (const double z : {1, -1})
    for (const double y : {1, -1})
      for (const double x : {1, -1})
        if (const Symmetry one = symmetry_to(grid, {x, y, z}); std::ranges::find(all, one) == all.end())
          all.push_back(one);
  return all;
}

}  // namespace blackthorn
