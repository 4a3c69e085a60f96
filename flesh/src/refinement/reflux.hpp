// Berger and Colella's correction between two levels: the coarse cells beside the fine level get the fine fluxes.
#pragma once

#include "refinement/flux_register.hpp"
#include "refinement/shape.hpp"

namespace blackthorn {

class Reflux {
 public:
  Reflux(const Shape& coarse, const Shape& fine, std::span<const Variable> conserved, int variable_count);

  FluxRegister& coarse_side() { return *coarse_side_; }
  FluxRegister& fine_side() { return *fine_side_; }

  // When the fine level has caught up. Each conserved variable comes from the fine side's totals, and goes to the
  // coarse level's memory.
  void correct(std::span<const Cargo> conserved, Mail& mail);

 private:
  // For one of this rank's coarse seams.
  struct Beside {
    Layout cells, fine_faces;
  };

  void correct_cells(const Seam& seam, const Beside& beside, const double* coarse, const double* fine,
                     double* field) const;

  Grid grid_;  // the coarse one
  std::optional<FluxRegister> coarse_side_, fine_side_;
  std::vector<Beside> beside_;
  // The coarse ranks sum the fine faces, so that the order of the sum does not depend on how the ranks share them.
  std::array<Transfer, 3> fine_totals_;
  std::size_t received_length_ = 0;
  std::vector<double> received_;
};

}  // namespace blackthorn
