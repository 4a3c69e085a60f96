#pragma once

#include "PunctureData/bindings.hpp"
#include "spectral_solution.hpp"

namespace PunctureData {

// Provides the SpectralSolution, or says why there is none. For PARAMCHECK.
void solve_or_reject(blackthorn::Context& context, const std::vector<Hole>& holes, double tolerance);

}  // namespace PunctureData
