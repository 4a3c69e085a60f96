// The terms that are added to the vacuum rates of a patch while it is in cache.
#pragma once

#include "BSSN/bindings.hpp"

namespace BSSN {

// L_β without advection.
void add_shift_terms(const Rates& in);
void add_matter_terms(const Rates& in);

}  // namespace BSSN
