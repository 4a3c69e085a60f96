// progress.json: a table of the run's speed, whose first row has the titles.
#include <fmt/format.h>

#include <blackthorn/driver.hpp>

#include "IOBasic/bindings.hpp"
#include "IOUtil.hpp"

namespace IOBasic {

struct LastRow {
  std::optional<int> iteration;
  double seconds = 0;
};

void record_speed(const RecordSpeed& in) {
  blackthorn::Context& context = in.context;
  auto& last = context.state<LastRow>();
  const double now = context.driver().wall_seconds(), seconds = now - last.seconds;
  if (last.iteration) {
    if (in.params.record_speed_every_seconds <= 0 || seconds < in.params.record_speed_every_seconds) return;
    context.service<IOUtil::Directory>().append_before_footer(
        context, "progress.json", "[[\"iteration\", \"time\", \"steps\", \"seconds\"]\n",
        fmt::format(",[{}, {}, {}, {}]\n", context.iteration(), context.time(), context.iteration() - *last.iteration,
                    seconds),
        "]\n");
  }
  last = {context.iteration(), now};
}

}  // namespace IOBasic
