// The four switches that the paper's six implementations set.
#pragma once

#include "BSSN/bindings.hpp"

namespace BSSN {

struct Switches {
  bool evolve_gamma, use_momentum_constraint, freeze_K, remove_trace;

  friend bool operator==(const Switches&, const Switches&) = default;
};

inline Switches custom_switches(const Parameters& params) {
  return {params.evolve_gamma, params.use_momentum_constraint, params.freeze_K, params.remove_trace};
}

inline Switches switches_of(const Parameters& params) {
  if (params.variant == "Res") return {false, false, false, false};
  if (params.variant == "Gam") return {true, false, false, false};
  if (params.variant == "Mom") return {true, true, false, false};
  if (params.variant == "AFK") return {true, true, true, false};
  if (params.variant == "AFA") return {true, true, false, true};
  if (params.variant == "AF2") return {true, true, true, true};
  return custom_switches(params);
}

// Where Γ̃^i comes from.
enum class Connection : std::uint8_t { metric, divergence, momentum_constraint };

inline Connection connection_of(const Switches& switches) {
  if (!switches.evolve_gamma) return Connection::metric;
  return switches.use_momentum_constraint ? Connection::momentum_constraint : Connection::divergence;
}

}  // namespace BSSN
