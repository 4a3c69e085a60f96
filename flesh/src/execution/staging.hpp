// One level's part in a stage of a time integrator: which copy of each evolved variable is input, base and output.
#pragma once

#include <blackthorn/module.hpp>

#include "execution/fields.hpp"
#include "execution/sweep.hpp"

namespace blackthorn {

class Staging {
 public:
  Staging(const Domain& domain, Fields& fields) : domain_(domain), fields_(fields), slots_(domain.variables.count()) {}

  // With spare outputs, no output is also a base, so that poison mode may fill them.
  void begin(const Stage& stage, const Entry& group, std::span<const Variable> evolved, bool has_spare_outputs);
  // The work of a stage's blend, with the fields that it touches.
  Job blending(const Blend& blend, std::span<const Variable> evolved) const;
  // The outputs become the variables' values.
  void end(const Stage& stage, std::span<const Variable> evolved);

  // A grid function as the stage's routines see it. Only an evolved one has a base and an output.
  const module::Slot& slot(Variable variable) const { return slots_.at(variable.id); }

 private:
  const Domain& domain_;
  Fields& fields_;
  std::vector<module::Slot> slots_;
  bool has_spare_outputs_ = false;
};

}  // namespace blackthorn
