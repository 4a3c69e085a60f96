// A piecewise polytrope (Read, Lackey, Owen and Friedman, Phys. Rev. D 79, 124032), alone or with a thermal part.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "equation_of_state.hpp"
#include "piecewise_matter.hpp"
#include "power.hpp"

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
    const Batch per_rho = k * power(rho, gamma - 1.0);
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

// The pieces of a cold table, which are too many to try one by one.
class ManyColdPieces {
 public:
  explicit ManyColdPieces(std::span<const PiecewiseMatter::Piece> pieces)
      : lowest_(std::log(pieces[1].start) - 1), per_bin_(bins / (std::log(pieces.back().start) + 1 - lowest_)) {
    for (std::size_t n = 0; n < pieces.size(); ++n) {
      const PiecewiseMatter::Piece& piece = pieces[n];
      const double end = n + 1 < pieces.size() ? std::log(pieces[n + 1].start) : Ranges::unbounded;
      pieces_.push_back({end, piece.log_k, piece.gamma, piece.index, piece.eps - piece.index * piece.x});
      while (first_piece_.size() <= bins && static_cast<double>(first_piece_.size()) <= (end - lowest_) * per_bin_)
        first_piece_.push_back(static_cast<int>(n));
    }
  }

  ColdPieces::Cold at(const Batch& rho) const {
    using Lanes = std::array<double, blackthorn::lanes>;
    const Batch log_rho = log(rho), bin = (log_rho - lowest_) * per_bin_;
    Lanes logarithms, places, log_k, gamma, index, offset;
    log_rho.store_unaligned(logarithms.data());
    select(bin > Batch(0.0), min(bin, Batch(double{bins})), Batch(0.0)).store_unaligned(places.data());
    for (int lane = 0; lane < blackthorn::lanes; ++lane) {
      const Piece* piece = &pieces_[first_piece_[static_cast<int>(places[lane])]];
      while (logarithms[lane] > piece->log_end) ++piece;
      log_k[lane] = piece->log_k, gamma[lane] = piece->gamma, index[lane] = piece->index, offset[lane] = piece->offset;
    }
    const auto load = [](const Lanes& values) { return Batch::load_unaligned(values.data()); };
    const Batch per_rho = exp(load(log_k) + (load(gamma) - 1.0) * log_rho);
    return {per_rho, load(gamma), load(offset) + load(index) * per_rho};
  }

 private:
  struct Piece {
    double log_end, log_k, gamma, index, offset;
  };
  static constexpr int bins = 8192;

  double lowest_, per_bin_;
  std::vector<Piece> pieces_;
  std::vector<int> first_piece_;  // of each bin in ln ρ
};

// p = p_cold(ρ) + (Γ_th − 1) ρ (ε − ε_cold(ρ))
template <class Pieces> class Hybrid final : public EquationOfState {
 public:
  Hybrid(Pieces cold, double thermal_gamma, double max_rho = Ranges::unbounded)
      : cold_(std::move(cold)), heating_(thermal_gamma - 1), max_rho_(max_rho) {}

  [[gnu::flatten]] Pressure pressure(const Batch& rho, const Batch& eps) const override {
    return pressure(rho, eps, cold_.at(rho));
  }
  Batch eps_at_pressure(const Batch& rho, const Batch& press) const override {
    return eps_at_pressure(rho, press, cold_.at(rho));
  }
  Batch cold_eps(const Batch& rho) const override { return cold_.at(rho).eps; }
  Ranges ranges() const override { return {.max_rho = max_rho_}; }

  [[gnu::flatten]] Thermodynamics at_eps(const Batch& rho, const Batch& eps, const Batch& /*Y_e*/,
                                         const Batch& /*guess*/) const override {
    return state(rho, eps, cold_.at(rho));
  }
  [[gnu::flatten]] Thermodynamics at_pressure(const Batch& rho, const Batch& press, const Batch& /*Y_e*/,
                                              const Batch& /*guess*/) const override {
    const auto cold = cold_.at(rho);
    return state(rho, eps_at_pressure(rho, press, cold), cold);
  }

 private:
  Pressure pressure(const Batch& rho, const Batch& eps, const ColdPieces::Cold& cold) const {
    // A state between two cold ones, as on a face, can lie below the cold curve.
    const Batch heat = max(eps - cold.eps, Batch(0.0));
    return {rho * (cold.press_per_rho + heating_ * heat),
            (cold.gamma - heating_) * cold.press_per_rho + heating_ * heat, heating_ * rho};
  }
  Batch eps_at_pressure(const Batch& rho, const Batch& press, const ColdPieces::Cold& cold) const {
    return cold.eps + (press / rho - cold.press_per_rho) / heating_;
  }
  Thermodynamics state(const Batch& rho, const Batch& eps, const ColdPieces::Cold& cold) const {
    const Batch held = select(eps < cold.eps, cold.eps, eps);
    return {held, pressure(rho, held, cold), 0.0};
  }

  Pieces cold_;
  double heating_, max_rho_;
};

}  // namespace HydroBase
