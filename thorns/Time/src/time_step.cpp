#include <blackthorn/driver.hpp>

#include "Time/bindings.hpp"

void Time::set_step(const SetStep& in) {
  const bool is_given = in.params.timestep_method == "given";
  if (is_given && in.params.timestep == 0)
    in.context.reject("Time::timestep_method", "a given time step needs a positive Time::timestep");
  if (!is_given && in.params.timestep != 0)
    in.context.reject("Time::timestep", "Time::timestep only counts with Time::timestep_method = \"given\"");
  const bool uses_given = is_given && in.params.timestep > 0;
  in.context.driver().set_time_step(uses_given ? in.params.timestep
                                               : in.params.dtfac * in.context.grid().smallest_spacing());
}
