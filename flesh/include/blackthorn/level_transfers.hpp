// Moves a thorn's own work arrays between ranks and between levels, as the flesh moves grid functions and with the same
// bits on any ranks: context.service<LevelTransfers>(). A solver needs this.
//
// An array is laid out as a grid function of its level is, and serves until the next regrid. Its `parity` is its sign
// under each reflection; with a quarter turn it must be a scalar or a pseudoscalar. A transfer reads the interior and
// the outer boundary, but never ghosts. Every non-const member is collective.
#pragma once

#include <blackthorn/levels.hpp>

namespace blackthorn {

// Of the polynomials between levels. `full` is driver::prolongation_order_space.
enum class Degree : std::uint8_t { linear, full };

class LevelTransfers {
 public:
  virtual ~LevelTransfers() = default;

  // The doubles in one array on this rank.
  virtual std::size_t length(int level) const = 0;

  // Fills the ghosts that are images of the level's own points.
  virtual void copy_ghosts(int level, double* values, const Index3& parity) = 0;
  // Fills the other ghosts from the coarser level, alike in each of the `fine` arrays.
  virtual void interpolate_ghosts(int fine_level, const double* coarse, std::span<double* const> fine,
                                  const Index3& parity, Degree degree) = 0;
  // Fills the finer level's interior and outer boundary.
  virtual void to_finer(int fine_level, const double* coarse, double* fine, const Index3& parity, Degree degree) = 0;
  // Replaces the coarser level's interior points whose stencils lie wholly in the finer level.
  virtual void to_coarser(int fine_level, const double* fine, double* coarse, const Index3& parity, Degree degree) = 0;
};

}  // namespace blackthorn
