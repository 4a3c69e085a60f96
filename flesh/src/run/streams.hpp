// The fields that a sweep passes through, for its Lookahead.
#pragma once

#include <blackthorn/lookahead.hpp>

#include "run/sweep.hpp"

namespace blackthorn {

class Streams {
 public:
  Streams(const std::vector<Job>& jobs, const World& world);

  // Appends what a patch needs beyond what the one below it has used.
  void list_new_memory(const PatchBoxes& patch, std::vector<Lookahead::Range>& ranges) const;

 private:
  const Decomposition& decomposition_;
  int reach_;
  std::vector<const double*> differenced_, pointwise_;
};

}  // namespace blackthorn
