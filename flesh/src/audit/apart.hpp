// Runs work that may crash or hang in a copy of this process.
#pragma once

#include <functional>
#include <span>
#include <vector>

namespace blackthorn {

// The work fills in so many numbers, which start as zero. Whatever it has stored when it ends, in any way, comes back.
std::vector<double> compute_apart(std::size_t count, const std::function<void(std::span<double>)>& work);

}  // namespace blackthorn
