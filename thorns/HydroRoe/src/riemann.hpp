// Approximate solutions of the Riemann problem on a face normal to x.
#pragma once

#include "EquationOfState.hpp"
#include "characteristics.hpp"

namespace HydroRoe {

// Whether some fluid with ε ≥ 0 has these conserved variables: D > 0 and (τ + D)² ≥ D² + S². False for NaN.
inline Mask is_physical(const Conserved<Batch>& U, const Sym<Batch>& g_up) {
  const Batch zero(0.0);
  return U.D > zero && U.tau >= zero && U.tau * (U.tau + 2.0 * U.D) >= dot(U.S, dot(g_up, U.S));
}

class RiemannProblem {
 public:
  RiemannProblem(const Primitive<Batch>& left, const Primitive<Batch>& right, const Geometry<Batch>& geometry,
                 const HydroBase::EquationOfState& eos)
      : geometry_(geometry),
        eos_(eos),
        mean_{0.5 * (left.rho + right.rho), 0.5 * (left.eps + right.eps), Batch(0.5) * (left.v + right.v)},
        left_(side(left)),
        right_(side(right)) {}

  Conserved<Batch> hlle_flux() const {
    // The margin keeps the fan open between two pressureless states at rest.
    const Batch margin(1e-100);
    const Batch slowest = min(-margin, min(left_.lambda.minus, right_.lambda.minus));
    const Batch fastest = max(margin, max(left_.lambda.plus, right_.lambda.plus));
    return 1.0 / (fastest - slowest) *
           (fastest * left_.F - slowest * right_.F + fastest * slowest * (right_.U - left_.U));
  }

  struct Attempt {
    Conserved<Batch> flux;
    Mask is_valid;
  };

  // ½ (F_L + F_R − Σ |λ_n| ΔU_n), linearised about the mean of the primitive variables.
  Attempt roe_flux() const {
    const HydroBase::Pressure pressure = eos_.pressure(mean_.rho, mean_.eps);
    const Fluid<Batch> mean(mean_, pressure.value, geometry_.g);
    const Batch cs2 = sound_speed_squared(mean, pressure.by_rho, pressure.by_eps);
    const Waves<Batch> Lambda = normal_speeds(mean, cs2, geometry_), lambda = eigenvalues(Lambda, geometry_);
    const auto waves = decompose(right_.U - left_.U, mean, cs2, pressure.by_eps / mean.rho, Lambda, geometry_);

    const Conserved<Batch> dissipation =
        entropy_fix(lambda.minus, left_.lambda.minus, right_.lambda.minus) * waves.minus +
        entropy_fix(lambda.plus, left_.lambda.plus, right_.lambda.plus) * waves.plus +
        abs(lambda.material) * waves.material;

    return {Batch(0.5) * (left_.F + right_.F - dissipation), has_sound(cs2) &&
                                                                 is_physical(left_.U + waves.minus, geometry_.g_up) &&
                                                                 is_physical(right_.U - waves.plus, geometry_.g_up)};
  }

  // Donat and Marquina's flux as modified by Aloy, Ibáñez, Martí and Müller (Astrophys. J. Suppl. 122, 151):
  // ½ (F_L + F_R − Σ max |λ_n| (U_R,n − U_L,n)), where each side's U is split into that side's own eigenvectors.
  Attempt marquina_flux() const {
    const auto fastest = [&](Batch Waves<Batch>::*wave) {
      return max(abs(left_.lambda.*wave), abs(right_.lambda.*wave));
    };
    const auto damped = [&](const Side& side) {
      const auto waves = decompose(side.U, side.fluid, side.cs2, side.kappa, side.Lambda, geometry_);
      return fastest(&Waves<Batch>::minus) * waves.minus + fastest(&Waves<Batch>::plus) * waves.plus +
             fastest(&Waves<Batch>::material) * waves.material;
    };
    return {Batch(0.5) * (left_.F + right_.F - (damped(right_) - damped(left_))),
            has_sound(left_.cs2) && has_sound(right_.cs2)};
  }

 private:
  struct Side {
    Fluid<Batch> fluid;
    Batch cs2, kappa;
    Conserved<Batch> U, F;
    Waves<Batch> Lambda, lambda;
  };

  // The eigenvectors merge as c_s vanishes, and round-off then swamps the amplitudes.
  static Mask has_sound(const Batch& cs2) { return cs2 > Batch(1e-12) && cs2 < Batch(1.0); }

  Side side(const Primitive<Batch>& primitive) const {
    const HydroBase::Pressure pressure = eos_.pressure(primitive.rho, primitive.eps);
    const Fluid<Batch> fluid(primitive, pressure.value, geometry_.g);
    const Batch cs2 = clip(sound_speed_squared(fluid, pressure.by_rho, pressure.by_eps), Batch(0.0), Batch(1.0));
    const Waves<Batch> Lambda = normal_speeds(fluid, cs2, geometry_);
    return {fluid,
            cs2,
            pressure.by_eps / fluid.rho,
            fluid.conserved(),
            fluid.flux(geometry_),
            Lambda,
            eigenvalues(Lambda, geometry_)};
  }

  // Harten and Hyman's |λ|. It differs only in a rarefaction across λ = 0, which would otherwise stay a jump.
  static Batch entropy_fix(const Batch& lambda, const Batch& left, const Batch& right) {
    return max(abs(lambda), max(lambda - left, right - lambda));
  }

  const Geometry<Batch>& geometry_;
  const HydroBase::EquationOfState& eos_;
  Primitive<Batch> mean_;
  Side left_, right_;
};

}  // namespace HydroRoe
