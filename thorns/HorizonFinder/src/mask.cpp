// Marks the points inside the horizons.
#include "plan.hpp"

namespace HorizonFinder {
namespace {

// The periodic image of a grid point that is nearest to a place.
Vec<double> image_near(const blackthorn::ScalarPoint& p, const Vec<double>& place) {
  return Tensors::vec([&](int axis) {
    const double x = p.coordinate(axis);
    if (!p.grid->is_periodic(axis)) return x;
    return place(axis) + std::remainder(x - place(axis), p.grid->interior().extent(axis) * p.grid->axes[axis].spacing);
  });
}

// The horizons and their images under the grid's symmetries, each once.
std::vector<Surface> surfaces_to_mark(const MarkInsides& in) {
  const Plan plan(in);
  std::vector<Surface> surfaces;
  for (int n = 0; n < in.params.N_horizons; ++n) {
    const std::optional<Surface> horizon = plan.expected(n);
    if (!horizon || plan.has_ended(n)) continue;
    for (const Symmetry& symmetry : symmetries_of(in.context.grid())) {
      Surface image = horizon->image(symmetry);
      if (std::ranges::none_of(surfaces, [&](const Surface& known) { return known.coincides_with(image); }))
        surfaces.push_back(std::move(image));
    }
  }
  return surfaces;
}

}  // namespace

void mark_insides(const MarkInsides& in) {
  in.patch.for_all([&](const blackthorn::Point& p) { in.horizon_mask.store(p, blackthorn::Batch(0.0)); });
  for (const Surface& horizon : surfaces_to_mark(in)) {
    const double mean = horizon.mean_radius(), spread = horizon.largest_deviation();
    in.patch.for_each_point([&](const blackthorn::ScalarPoint& p) {
      const Vec<double> x = image_near(p, horizon.centre);
      const double distance = length(x - horizon.centre);
      if (distance < mean - spread || (distance < mean + spread && horizon.encloses(x))) in.horizon_mask.store(p, 1.0);
    });
  }
}

}  // namespace HorizonFinder
