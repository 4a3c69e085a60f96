#include "refinement/footprint.hpp"

#include "refinement/bundles.hpp"

namespace blackthorn {

std::vector<double> Footprint::bytes_on(int rank, const Hierarchy::Shapes& shapes) const {
  // For each ghost of a variable, with four stages: five records of a third of its size, and on the way to them two
  // parcels and the sources of a prolongation, which all levels share.
  constexpr double record_bytes = 5 * 0.4 * sizeof(double), shared_bytes = 3.5 * sizeof(double);
  const int variables = (recorded_variables + bundle_size - 1) / bundle_size * bundle_size;
  std::vector<double> bytes;
  std::pair<double, int> most_ghosts{0, 0};
  for (const auto& shape : shapes) {
    const int level = shape->level();
    double ghosts = 0;
    for (const SharedArray& array : arrays_of(shape->components_of(rank)))
      for (const Box& box : united(array.stored))
        ghosts += variables * static_cast<double>(points_in(shape->interpolated_ghosts().within(box)));
    const bool is_recorded = level > 0 && shape->geometry().steps(level) > shape->geometry().steps(level - 1);
    bytes.push_back(static_cast<double>(shape->field_length(rank)) * bytes_per_stored_point +
                    (is_recorded ? ghosts * record_bytes : 0));
    most_ghosts = std::max(most_ghosts, {ghosts, level});
  }
  bytes[most_ghosts.second] += most_ghosts.first * shared_bytes;
  return bytes;
}

}  // namespace blackthorn
