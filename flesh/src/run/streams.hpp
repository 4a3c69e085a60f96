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
  struct Stream {
    const double* field;
    bool is_differenced;
  };

  const Decomposition& decomposition_;
  int reach_;
  std::vector<Stream> streams_;  // in the order of use, since the kernels may not get to the end
};

}  // namespace blackthorn
