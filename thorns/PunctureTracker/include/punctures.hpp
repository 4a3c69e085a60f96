// For thorns that can do without PunctureTracker: context.find_service<PunctureTracker::Punctures>() is then null.
#pragma once

#include <blackthorn/grid.hpp>
#include <optional>

namespace PunctureTracker {

struct Punctures {
  // Empty for one that is not tracked. They start as the initial positions, and move in POSTSTEP.
  std::array<std::optional<blackthorn::Real3>, 10> positions;
  std::array<blackthorn::Real3, 10> initial_positions{};
};

}  // namespace PunctureTracker
