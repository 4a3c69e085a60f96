// A request as the grid can serve it, with every point on the grid's side of the folded faces, and the way back.
#pragma once

#include <blackthorn/symmetry.hpp>

#include "Interpolation.hpp"

namespace Interpolation {

struct FoldedPoint {
  blackthorn::Real3 position;
  blackthorn::Symmetry to_original;
  blackthorn::Index3 lean;  // for place_stencil
};

class FoldedRequest {
 public:
  FoldedRequest(const blackthorn::Context& context, std::span<const blackthorn::Variable> grid_functions,
                std::span<const blackthorn::Real3> points);

  const std::vector<FoldedPoint>& points() const { return points_; }
  // Those that were asked for, and then the other components that a quarter turn makes them of.
  const std::vector<blackthorn::Variable>& variables() const { return variables_; }
  // The answer to the original request, from the samples of variables() at points().
  Samples unfold(const Samples& folded, Want want) const;

 private:
  const blackthorn::Driver& driver_;
  std::size_t requested_;
  std::vector<blackthorn::Variable> variables_;
  std::vector<FoldedPoint> points_;
};

}  // namespace Interpolation
