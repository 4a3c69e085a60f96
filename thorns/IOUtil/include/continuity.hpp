// A recovered run adds to the earlier run's files. This lets a thorn notice that their rows would change their meaning.
#pragma once

#include <blackthorn/context.hpp>
#include <functional>
#include <map>
#include <string>
#include <vector>

namespace IOUtil {

// context.state<IOUtil::Continuity>()
struct Continuity {
  // By names such as "Thorn::name[2]", in parameter-file syntax. Those that are newer than the checkpoint are absent.
  using Settings = std::map<std::string, std::string>;
  using Check = std::function<void(blackthorn::Context& context, const Settings& earlier)>;

  // Add to these in PARAMCHECK. If the run is recovered, they are called with the checkpoint's parameters.
  std::vector<Check> checks;
};

}  // namespace IOUtil
