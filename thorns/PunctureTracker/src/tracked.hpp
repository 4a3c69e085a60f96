#pragma once

#include <set>
#include <vector>

#include "PunctureTracker/bindings.hpp"

namespace PunctureTracker {

// The numbers of the punctures that are tracked.
inline std::vector<int> tracked(const Parameters& params) {
  std::vector<int> numbers;
  for (int n = 0; n < std::ssize(params.track); ++n)
    if (params.track[n]) numbers.push_back(n);
  return numbers;
}

// The punctures that have had a warning for lying outside their finest box.
struct Unrefined {
  std::set<int> punctures;
};

inline Real3 position_of(const auto& in, int n) { return {in.pt_loc_x[n], in.pt_loc_y[n], in.pt_loc_z[n]}; }

inline void set_position(const auto& in, int n, const Real3& position) {
  in.pt_loc_t[n] = in.context.time();
  in.pt_loc_x[n] = position[0];
  in.pt_loc_y[n] = position[1];
  in.pt_loc_z[n] = position[2];
}

}  // namespace PunctureTracker
