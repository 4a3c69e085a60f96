// A grid function as the transfers see it.
#pragma once

#include "execution/domain.hpp"
#include "refinement/geometry.hpp"
#include "refinement/transfer.hpp"

namespace blackthorn {

// source_of(variable) is the memory that it comes from.
inline Cargo cargo_of(const Domain& domain, Variable variable, const auto& source_of, double* to) {
  const VariableInfo& info = domain.variables[variable].info;
  if (!domain.grid.is_rotated(1)) return {source_of(variable), to, info.parity};
  const auto [partner, sign] = Symmetry{.swaps = true}.source_of(variable, info);
  return {source_of(variable), to, info.parity, source_of(partner), sign};
}

inline Kind kind_of(const VariableRecord& record, bool has_boundary = true) {
  return {record.info.centring, record.group->transfer, has_boundary};
}

}  // namespace blackthorn
