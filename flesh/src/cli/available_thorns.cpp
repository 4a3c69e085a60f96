#include "cli/available_thorns.hpp"

#include "cli/options.hpp"
#include "run/run.hpp"

namespace blackthorn::cli {

AvailableThorns::AvailableThorns(const ThornSearch& search) : builtins_(builtin_thorns()) {
  Findings findings, faults;
  Catalogue& catalogue = catalogue_.emplace(search, findings);
  for (const ccl::Thorn& thorn : builtins_) all_.push_back(&thorn);
  for (const std::string& name : catalogue.names()) {
    if (const LoadedThorn* thorn = catalogue.load(name, {}, faults)) all_.push_back(&thorn->declarations);
  }
  for (const Finding& fault : faults.list()) findings.warning(fault.where, fault.cause);
  if (report(findings)) throw Refused{};
}

}  // namespace blackthorn::cli
