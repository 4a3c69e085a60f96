// The fluxes through the faces where two levels meet, which the flesh makes agree.
#pragma once

#include "HydroRoe/bindings.hpp"

namespace HydroRoe {

void report_seam_fluxes(const Rates& in);

}  // namespace HydroRoe
