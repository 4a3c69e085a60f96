// Total-variation-diminishing slopes.
#pragma once

#include "valencia.hpp"

namespace HydroRoe {

enum class Limiter : std::uint8_t { godunov, minmod, mc, van_leer };

// The change across a cell, from the differences to its two neighbours. The limiter is a run-time choice: the branch
// is the same for every point, and saves compiling the Riemann solvers four times.
template <class T> T limited_slope(Limiter limiter, const T& behind, const T& ahead) {
  const T zero(0.0);
  const T minmod = max(min(behind, ahead), min(max(behind, ahead), zero));
  switch (limiter) {
    case Limiter::minmod:
      return minmod;
    case Limiter::mc: {
      const T central = 0.5 * (behind + ahead), twice = minmod + minmod;
      return select(abs(central) < abs(twice), central, twice);
    }
    case Limiter::van_leer:
      return select(minmod == zero, zero, 2.0 * behind * ahead / (behind + ahead));
    case Limiter::godunov:
      break;
  }
  return zero;
}

// The state in the cell `near` at its face with the cell `across`; `far` is its other neighbour.
template <class T>
Primitive<T> reconstruct(Limiter limiter, const Primitive<T>& far, const Primitive<T>& near,
                         const Primitive<T>& across) {
  const auto at_face = [&](const T& a, const T& b, const T& c) {
    return b + 0.5 * limited_slope(limiter, b - a, c - b);
  };
  return {at_face(far.rho, near.rho, across.rho), at_face(far.eps, near.eps, across.eps),
          Tensors::vec([&](auto i) { return at_face(far.v(i), near.v(i), across.v(i)); })};
}

}  // namespace HydroRoe
