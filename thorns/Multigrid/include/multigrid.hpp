// The elliptic solver: context.service<Multigrid::Solver>(), from a global routine.
#pragma once

#include <array>
#include <blackthorn/context.hpp>
#include <cstdint>

namespace Multigrid {

enum class OuterBoundary : std::uint8_t {
  robin,      // (u − asymptote) r is the same as at the nearest interior point
  dirichlet,  // u keeps the values that it has there
};

// a^ij ∂_i ∂_j u + b^i ∂_i u − c u = source_factor f, in centred second-order differences.
// The routine READS the coefficients in the interior, and READS and WRITES u. All but u may be left out.
// The equation must have the grid's symmetries. Under a quarter turn u must be a scalar.
// On a refined grid it is solved on all levels at once, and the routine needs TAGS: handles_levels=1.
struct Equation {
  blackthorn::WritableVariable u;           // the first guess, and then the solution with its outer boundary
  std::array<blackthorn::Variable, 6> a{};  // xx, xy, xz, yy, yz, zz; positive definite, and δ^ij if left out
  std::array<blackthorn::Variable, 3> b{};
  blackthorn::Variable c{}, f{};
  double source_factor = 1;
  OuterBoundary boundary = OuterBoundary::robin;
  double asymptote = 0;
};

// A solve ends when either holds, or when the residual is down to round-off.
struct Tolerance {
  double reduction = 0;  // the residual has fallen to this fraction of the first guess's
  double error = 0;      // u is estimated to be this near to the converged solution at every point
};

// Residuals are root mean squares, with each point's equation divided by its diagonal term: they have u's units.
struct Report {
  int cycles = 0;
  double first_residual = 0, last_residual = 0;
  double change = 0;  // no point of u moved by more than this
};

class Solver {
 public:
  virtual ~Solver() = default;

  // Throws BlowUp if the iteration fails. The workspace is freed on return, unless keep_workspace was called.
  virtual Report solve(blackthorn::Context& context, const Equation& equation, const Tolerance& tolerance) = 0;

  // For a thorn that solves at every step. Call it in PARAMCHECK, so that the memory estimate counts it.
  virtual void keep_workspace(blackthorn::Context& context) = 0;
};

// The volume that an interior point and its mirrored or turned images stand for in Reduction::sum, which already halves
// the points on symmetry planes. Context::integrate does the same in one call.
inline double volume_at(const blackthorn::Grid& grid, const blackthorn::Index3& /*index*/) {
  double volume = 1;
  for (int axis = 0; axis < 3; ++axis) volume *= grid.axes[axis].spacing * (grid.is_folded(axis) ? 2 : 1);
  return volume;
}

}  // namespace Multigrid
