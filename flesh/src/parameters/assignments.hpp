// Carries out a parameter file's statements and the --set options.
#pragma once

#include "parameters/parameters.hpp"

namespace blackthorn {

void apply_assignments(const par::File& file, std::span<const ccl::Thorn* const> active, const KnownThorns& known,
                       const std::function<ParameterValue*(std::string_view full_name)>& find, Findings& findings);

}  // namespace blackthorn
