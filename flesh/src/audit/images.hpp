// Checks that the initial data has the symmetries and periods that the grid assumes.
#pragma once

#include "driver/world.hpp"
#include "execution/executor.hpp"

namespace blackthorn {

// Asks the local routines of INITIAL for the points beside each symmetry plane or periodic face, and for their images,
// and warns where the two disagree. What a global routine or a stencil computes is not checked. All ranks call this
// together, after that bin.
void compare_with_images(World& world, Executor& executor, const Executor::ContextOf& context_of);

}  // namespace blackthorn
