// The terms that every evolved field shares: advection along the shift, β^k ∂_k u, and Kreiss-Oliger dissipation.
#pragma once

#include <span>

#include "Derivatives.hpp"

namespace Derivatives {

// context.service<Derivatives::Transport>()
class Transport {
 public:
  using Shift = std::array<blackthorn::Field, 3>;

  // Adds both terms to the rates of fields that have been advanced on this patch. An empty shift is zero.
  // It costs nothing without a shift or dissipation.
  virtual void add(const blackthorn::StageArguments& in, std::span<const blackthorn::EvolvedField> fields,
                   const Shift& shift) const = 0;

  void add(const blackthorn::StageArguments& in, const blackthorn::EvolvedField& field, const Shift& shift) const {
    add(in, std::span(&field, 1), shift);
  }

 protected:
  ~Transport() = default;
};

}  // namespace Derivatives
