// For a build that knows no foreign thorns.
#include "compose/adapter.hpp"

bool blackthorn::adapter::adapt(std::vector<ccl::Name>& /*list*/, compose::Request& /*request*/,
                                const std::filesystem::path& /*folder*/, Findings& /*findings*/) {
  return true;
}
