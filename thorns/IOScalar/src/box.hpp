// Reductions over a box of coordinates. A point weighs as much of its cell as lies in the box.
#pragma once

#include <blackthorn/context.hpp>

namespace IOScalar {

class BoxReducer {
 public:
  // The terms go through `scratch`, so that the flesh weighs the levels and sums exactly.
  BoxReducer(blackthorn::Context& context, blackthorn::WritableVariable scratch, const blackthorn::Real3& lower,
             const blackthorn::Real3& upper)
      : context_(context), scratch_(scratch), lower_(lower), upper_(upper) {}

  double operator()(blackthorn::Variable grid_function, blackthorn::Reduction reduction) const;

 private:
  double reduce_terms(blackthorn::Variable grid_function, blackthorn::Reduction reduction, const auto& term) const;
  double share(const blackthorn::Grid& grid, int axis, int index) const;

  blackthorn::Context& context_;
  blackthorn::WritableVariable scratch_;
  blackthorn::Real3 lower_, upper_;
};

}  // namespace IOScalar
