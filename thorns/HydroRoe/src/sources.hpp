#pragma once

#include "HydroRoe/bindings.hpp"

namespace HydroRoe {

// Starts the rates of the conserved variables with what the spacetime does to the fluid.
void advance_by_sources(const Rates& in);

}  // namespace HydroRoe
