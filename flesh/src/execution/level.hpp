// What this rank has of one level. A uniform grid has only level 0.
#pragma once

#include "execution/staging.hpp"

namespace blackthorn {

struct Level {
  Level(const Domain& domain, int number, std::span<const Component> own, const Fields::Sizes& sizes,
        Sweep::Shared& shared)
      : number(number),
        components(own.begin(), own.end()),
        fields(domain.variables, sizes),
        staging(domain, fields),
        sweep(domain, number, components, shared) {}

  int number;
  std::vector<Component> components;
  Fields fields;
  Staging staging;
  Sweep sweep;
};

}  // namespace blackthorn
