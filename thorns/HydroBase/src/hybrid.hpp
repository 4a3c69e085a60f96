// A piecewise polytrope (Read, Lackey, Owen and Friedman, Phys. Rev. D 79, 124032), alone or with a thermal part.
#pragma once

#include <span>
#include <vector>

#include "equation_of_state.hpp"

namespace HydroBase {

// In each piece p = K ρ^Γ and ε = a + p / ((Γ − 1) ρ), with the K and a that make both continuous.
class ColdPieces {
 public:
  // `k` belongs to the first and thinnest piece, and piece n + 1 starts at densities[n].
  ColdPieces(double k, std::span<const double> gammas, std::span<const double> densities) {
    pieces_.push_back({0, k, gammas[0], 1 / (gammas[0] - 1), 0});
    for (std::size_t n = 1; n < gammas.size(); ++n) {
      const Piece last = pieces_.back();
      const double start = densities[n - 1], index = 1 / (gammas[n] - 1);
      const double per_rho = last.k * std::pow(start, last.gamma - 1);
      pieces_.push_back({start, per_rho * std::pow(start, 1 - gammas[n]), gammas[n], index,
                         last.offset + per_rho * (last.index - index)});
    }
  }

  struct Cold {
    Batch press_per_rho, gamma, eps;
  };

  Cold at(const Batch& rho) const {
    Batch k(pieces_[0].k), gamma(pieces_[0].gamma), index(pieces_[0].index), offset(0.0);
    for (const Piece& piece : std::span(pieces_).subspan(1)) {
      const blackthorn::Mask is_reached = rho >= Batch(piece.start);
      k = select(is_reached, Batch(piece.k), k);
      gamma = select(is_reached, Batch(piece.gamma), gamma);
      index = select(is_reached, Batch(piece.index), index);
      offset = select(is_reached, Batch(piece.offset), offset);
    }
    const Batch per_rho = k * exp((gamma - 1.0) * log(rho));
    return {per_rho, gamma, offset + index * per_rho};
  }

 private:
  struct Piece {
    double start, k, gamma;
    double index, offset;  // 1 / (Γ − 1) and a
  };
  std::vector<Piece> pieces_;
};

class PiecewisePolytrope final : public EquationOfState {
 public:
  explicit PiecewisePolytrope(ColdPieces cold) : cold_(std::move(cold)) {}

  Pressure pressure(const Batch& rho, const Batch& /*eps*/) const override {
    const auto cold = cold_.at(rho);
    return {rho * cold.press_per_rho, cold.gamma * cold.press_per_rho, Batch(0.0)};
  }
  Batch eps_at_pressure(const Batch& rho, const Batch& /*press*/) const override { return cold_eps(rho); }
  Batch cold_eps(const Batch& rho) const override { return cold_.at(rho).eps; }
  bool is_barotropic() const override { return true; }

 private:
  ColdPieces cold_;
};

// p = p_cold(ρ) + (Γ_th − 1) ρ (ε − ε_cold(ρ))
class Hybrid final : public EquationOfState {
 public:
  Hybrid(ColdPieces cold, double thermal_gamma) : cold_(std::move(cold)), heating_(thermal_gamma - 1) {}

  Pressure pressure(const Batch& rho, const Batch& eps) const override {
    const auto cold = cold_.at(rho);
    // A state between two cold ones, as on a face, can lie below the cold curve.
    const Batch heat = max(eps - cold.eps, Batch(0.0));
    return {rho * (cold.press_per_rho + heating_ * heat),
            (cold.gamma - heating_) * cold.press_per_rho + heating_ * heat, heating_ * rho};
  }
  Batch eps_at_pressure(const Batch& rho, const Batch& press) const override {
    const auto cold = cold_.at(rho);
    return cold.eps + (press / rho - cold.press_per_rho) / heating_;
  }
  Batch cold_eps(const Batch& rho) const override { return cold_.at(rho).eps; }

 private:
  ColdPieces cold_;
  double heating_;
};

}  // namespace HydroBase
