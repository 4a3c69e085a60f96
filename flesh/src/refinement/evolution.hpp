// Takes all levels through an iteration, in Berger and Oliger's order, and changes them between iterations.
#pragma once

#include "refinement/exchange.hpp"

namespace blackthorn {

class Evolution {
 public:
  Evolution(Domain& domain, Hierarchy& hierarchy, Executor& executor)
      : domain_(domain), hierarchy_(hierarchy), executor_(executor), exchange_(domain, hierarchy, executor) {}

  // Gives the levels their memory. Each has its own length, and these other sizes.
  void allocate(const Fields::Sizes& sizes);
  // Keeps the data, and runs POSTPROLONG on each level that changes, before the next takes from it. Then POSTREGRID.
  void regrid(Hierarchy::Shapes shapes);
  // From PRESTEP to POSTSTEP.
  void iterate();

  std::shared_ptr<Seams> seams() const { return exchange_.conservation(); }
  // Over the steps of all levels, their interior points.
  Int point_steps() const { return point_steps_; }

 private:
  std::unique_ptr<Level> lay_out_level(int level);
  // The levels from `first` on that share its step, and so go through the stages together.
  LevelRange sharing_step(int first) const;
  void advance(LevelRange levels, int step);

  Domain& domain_;
  Hierarchy& hierarchy_;
  Executor& executor_;
  Exchange exchange_;
  Fields::Sizes sizes_;
  Int point_steps_ = 0;
};

}  // namespace blackthorn
