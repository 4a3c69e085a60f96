#include "folding.hpp"

namespace Interpolation {
namespace {

using namespace blackthorn;

// A stencil's lean turns with the point, so that a grid with a turn uses the same values as the full one.
FoldedPoint fold(const Grid& grid, const Real3& point) {
  const Symmetry symmetry = symmetry_to(grid, point), back = symmetry.inverse();
  return {back(point), symmetry, grid.is_rotated(0) ? Index3{back.sign[0], back.sign[1], 1} : Index3{1, 1, 1}};
}

}  // namespace

FoldedRequest::FoldedRequest(const Context& context, std::span<const Variable> grid_functions,
                             std::span<const Real3> points)
    : driver_(context.driver()),
      requested_(grid_functions.size()),
      variables_(grid_functions.begin(), grid_functions.end()) {
  points_.reserve(points.size());
  for (const Real3& point : points) points_.push_back(fold(context.grid(), point));
  const auto swapped = std::ranges::find_if(points_, [](const FoldedPoint& point) { return point.to_original.swaps; });
  if (swapped == points_.end()) return;
  for (const Variable variable : grid_functions) {
    const Variable source = swapped->to_original.source_of(variable, driver_.describe(variable)).variable;
    if (std::ranges::find(variables_, source) == variables_.end()) variables_.push_back(source);
  }
}

Samples FoldedRequest::unfold(const Samples& folded, Want want) const {
  Samples samples(points_.size(), requested_, want);
  for (std::size_t n = 0; n < requested_; ++n) {
    const VariableInfo& info = driver_.describe(variables_[n]);
    for (std::size_t point = 0; point < points_.size(); ++point) {
      const Symmetry& symmetry = points_[point].to_original;
      const auto [variable, sign] = symmetry.source_of(variables_[n], info);
      const std::size_t source = symmetry.swaps ? std::ranges::find(variables_, variable) - variables_.begin() : n;
      const std::span<double> entry = samples.entry(point, n);
      entry[0] = sign * folded.value(point, source);
      if (want == Want::values) continue;
      for (int axis = 0; axis < 3; ++axis)
        entry[1 + axis] = sign * symmetry.sign[axis] * folded.derivative(point, source, symmetry.source_axis(axis));
    }
  }
  return samples;
}

}  // namespace Interpolation
