#include "refinement/footprint.hpp"

#include "refinement/bundles.hpp"

namespace blackthorn {

double Footprint::bytes(const Geometry& geometry, const Hierarchy::Shapes& shapes) const {
  // For each ghost of a variable, with four stages: five records of a third of its size, and on the way to them two
  // parcels and the sources of a prolongation, which all levels share.
  constexpr double record_bytes = 5 * 0.4 * sizeof(double), shared_bytes = 3.5 * sizeof(double);
  const int variables = (recorded_variables + bundle_size - 1) / bundle_size * bundle_size;
  std::vector<Boxes> ghosts;
  for (const auto& shape : shapes) ghosts.push_back(shape->lacking(shape->grid().ghost_width));

  double most = 0;
  for (const Component& base : shapes[0]->components()) {
    double own = 0, shared = 0;
    for (int level = 0; level < std::ssize(shapes); ++level) {
      own += static_cast<double>(shapes[level]->field_length(base.rank)) * bytes_per_stored_point;
      double count = 0;
      for (const Component& component : shapes[level]->components_of(base.rank))
        count += static_cast<double>(variables * points_in(within(ghosts[level], component.stored)));
      if (level > 0 && geometry.steps(level) > geometry.steps(level - 1)) own += count * record_bytes;
      shared = std::max(shared, count * shared_bytes);
    }
    most = std::max(most, own + shared);
  }
  return most;
}

}  // namespace blackthorn
