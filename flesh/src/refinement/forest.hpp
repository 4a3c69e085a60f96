// Nests the levels: p4est refines a forest of octrees whose leaves are blocks, and balances it 2:1.
#pragma once

#include "refinement/blocks.hpp"

namespace blackthorn {

// wanted[n] are blocks of level n to refine. Returns those, and all the others that nesting needs, for each level that
// has any. Every rank works out the same forest for itself, so MPI must have started but nothing is sent.
std::vector<Boxes> nest(const Geometry& geometry, const std::vector<Boxes>& wanted);

}  // namespace blackthorn
