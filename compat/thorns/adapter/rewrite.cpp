#include "rewrite.hpp"

#include "compose/files.hpp"

namespace blackthorn::cactus {

bool rewrite_all(Company& company, Findings& findings) {
  for (CactusThorn& thorn : company.foreign) {
    compose::check_buildable_path(thorn.folder, findings);
    read_cactus_thorn(thorn, findings);
  }
  // The steps of one round do not need each other, so that one attempt reports as much as it can.
  using Round = std::vector<void (*)(CactusThorn&, const Company&, Findings&)>;
  for (const Round& round : {Round{rewrite_configuration, rewrite_parameters, rewrite_interface},
                             Round{find_seen_groups}, Round{rewrite_schedule}}) {
    if (findings.has_errors()) return false;
    for (CactusThorn& thorn : company.foreign)
      for (const auto step : round) step(thorn, company, findings);
  }
  return !findings.has_errors();
}

}  // namespace blackthorn::cactus
