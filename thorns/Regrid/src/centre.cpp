#include "centre.hpp"

#include <fmt/format.h>

namespace Regrid {

Real3 Centre::radii(int level) const {
  Real3 result{};
  for (int axis = 0; axis < 3; ++axis)
    result[axis] = axis_radius[axis].at(level) >= 0 ? axis_radius[axis][level] : radius[level];
  return result;
}

Real3 Centre::moved(const Real3& start, double time) const {
  return {start[0] + velocity[0] * time, start[1] + velocity[1] * time, start[2] + velocity[2] * time};
}

std::string Centre::parameter(std::string_view stem) const { return fmt::format("Regrid::{}_{}", stem, number); }

std::string Centre::radius_parameter(int level, int axis) const {
  const std::string stem = axis_radius[axis][level] >= 0 ? fmt::format("radius_{}", "xyz"[axis]) : "radius";
  return fmt::format("{}[{}]", parameter(stem), level);
}

std::vector<Centre> all_centres(const Parameters& params) {
#define CENTRE(n)                                                                                             \
  Centre {                                                                                                    \
    n, params.active_##n, params.num_levels_##n,                                                              \
        {params.position_x_##n, params.position_y_##n, params.position_z_##n},                                \
        {params.velocity_x_##n, params.velocity_y_##n, params.velocity_z_##n}, params.movement_threshold_##n, \
        params.radius_##n, {                                                                                  \
      params.radius_x_##n, params.radius_y_##n, params.radius_z_##n                                           \
    }                                                                                                         \
  }
  return {CENTRE(1), CENTRE(2), CENTRE(3), CENTRE(4), CENTRE(5),
          CENTRE(6), CENTRE(7), CENTRE(8), CENTRE(9), CENTRE(10)};
#undef CENTRE
}

std::vector<Centre> centres_in_use(const Parameters& params) {
  std::vector<Centre> centres = all_centres(params);
  centres.resize(params.num_centres);
  return centres;
}

}  // namespace Regrid
