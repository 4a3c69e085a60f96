// The service that moves thorns' work arrays between ranks and levels.
#pragma once

#include "driver/world.hpp"
#include "refinement/hierarchy.hpp"

namespace blackthorn {

// Adds LevelTransfers to the world's services.
void provide_level_transfers(World& world, const Hierarchy& hierarchy);

}  // namespace blackthorn
