#include <stdexcept>

#include "builtin_ccl.hpp"
#include "ccl/parse.hpp"
#include "composition/request.hpp"

namespace blackthorn {

std::vector<ccl::Thorn> builtin_thorns() {
  std::vector<ccl::Thorn> thorns;
  for (const auto& [name, parameters] :
       {std::pair<std::string, std::string>{"Cactus", cactus_param_ccl}, {"Driver", driver_param_ccl}}) {
    Findings findings;
    auto thorn = ccl::parse_thorn(name,
                                  {{name + "/interface.ccl", "implements: " + name + "\n"},
                                   {name + "/param.ccl", parameters},
                                   {name + "/schedule.ccl", ""},
                                   {name + "/configuration.ccl", ""}},
                                  findings);
    if (!thorn) throw std::logic_error(findings.text());
    thorns.push_back(std::move(*thorn));
  }
  return thorns;
}

}  // namespace blackthorn
