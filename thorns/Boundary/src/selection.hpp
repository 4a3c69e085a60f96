// The condition of each evolved variable.
#pragma once

#include <set>

#include "Boundary.hpp"

namespace Boundary {

struct Choice {
  blackthorn::Variable variable;
  Condition condition;
  double asymptote = 0, speed = 1;
  blackthorn::Variable weight{};
  double falloff = 1;
  blackthorn::Centring centring{};
};

struct Selection {
  std::vector<Choice> choices;
  std::set<blackthorn::Centring> centrings;  // that they have
};

}  // namespace Boundary
