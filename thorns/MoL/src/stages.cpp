#include <blackthorn/driver.hpp>

#include "MoL.hpp"
#include "MoL/bindings.hpp"

namespace MoL {

void start_run(const StartRun& in) {
  in.stage = 0;
  in.stages_left = 0;
  in.is_last_stage = 1;
}

void start_step(const StartStep& in) {
  in.stage = 0;
  in.stages_left = std::ssize(in.context.service<Method>().stages);
}

void start_stage(const StartStage& in) {
  const auto& stages = in.context.service<Method>().stages;
  in.context.driver().set_stage(stages.at(in.stage));
  in.stage += 1;
  in.stages_left = std::ssize(stages) - in.stage;
  in.is_last_stage = in.stages_left == 0 ? 1 : 0;
}

}  // namespace MoL
