#include "ProbeEdges/bindings.hpp"

void ProbeEdges::take_curl(const TakeCurl& in) {
  const auto& axes = in.patch.grid->axes;
  for (int normal = 0; normal < 3; ++normal) {
    const int a = (normal + 1) % 3, b = (normal + 2) % 3;
    in.patch.for_each_point([&](auto p) {
      const auto slope = [&](int component, int axis) {
        const bool is_last = p.index[axis] + 1 == axes[axis].points;
        return is_last ? 0 : (in.edges[component](p.shifted(axis, 1)) - in.edges[component](p)) / axes[axis].spacing;
      };
      in.curl[normal].store(p, slope(b, a) - slope(a, b));
    });
  }
}

void ProbeEdges::take_divergence(const TakeDivergence& in) {
  const auto& axes = in.patch.grid->axes;
  in.patch.for_interior([&](auto p) {
    Batch sum = 0.0;
    for (int axis = 0; axis < 3; ++axis)
      sum += (in.curl[axis](p.shifted(axis, 1)) - in.curl[axis](p)) / axes[axis].spacing;
    in.divergence.store(p, sum * (axes[0].spacing * axes[0].spacing));
  });
}
