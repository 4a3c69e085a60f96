// The flux through any faces normal to one axis. A face has the index of the cell above it.
#pragma once

#include <blackthorn/field.hpp>

#include "HydroRoe/bindings.hpp"
#include "ppm.hpp"
#include "riemann.hpp"

namespace HydroRoe {

inline bool reads_five_cells(const Parameters& params) {
  return params.reconstruction == "PPM" || params.reconstruction == "WENO-Z" || params.reconstruction == "MP5";
}

// The tensor components are relabelled cyclically to make the axis x, so all three run the same instructions. A flux
// depends on nothing but the cells around its face, so every routine that asks for it gets the same bits.
class FaceFlux {
 public:
  using Field = blackthorn::Field;
  using Point = blackthorn::Point;

  // For a routine that READS the primitive variables, the metric, the lapse and the shift everywhere.
  FaceFlux(const auto& in, int axis)
      : axis_(axis),
        scheme_(in.params),
        eos_(in.context.template service<HydroBase::EquationOfState>()),
        is_barotropic_(eos_.is_barotropic()),
        rho_(in.rho),
        eps_(in.eps),
        press_(in.press),
        lapse_(in.alp),
        shift_(in.shift[axis]),
        vel_(Tensors::vec([&](int i) { return in.vel[turned(i)]; }).parts),
        metric_(
            Tensors::sym([&](int i, int j) { return in.metric[Sym<Field>::position(turned(i), turned(j))]; }).parts) {}

  // The grid's axis that a component of the flux's S belongs to.
  int turned(int i) const { return (i + axis_) % 3; }

  struct Result {
    Conserved<Batch> flux;                       // √γ F
    Mask fell_back_to_hlle, fell_back_in_order;  // from the chosen solver and reconstruction
  };

  // Nothing flows within the atmosphere.
  Mask has_fluid(const Point& face) const {
    const Batch thin(scheme_.atmosphere_density);
    return (rho_(face.shifted(axis_, -1)) > thin || rho_(face) > thin) && face.active();
  }
  // Zero in the lanes without fluid.
  Result operator()(const Point& face) const;

 private:
  enum class Profile : std::uint8_t { linear, ppm, weno_z, mp5 };
  enum class Solver : std::uint8_t { roe, marquina, hlle };

  struct Scheme {
    explicit Scheme(const Parameters& params);

    Profile profile;
    Limiter limiter;
    Solver solver;
    Ppm ppm;
    bool takes_eps;
    double mp5_alpha, atmosphere_density, max_v2;
  };

  // The states just below and just above the face.
  struct Sides {
    Primitive<Batch> left, right;
  };

  Geometry<Batch> geometry_at(const Point& face) const;
  Primitive<Batch> cell(const Point& face, int steps) const;
  Sides linear_sides(const Point& face) const;
  Mask high_order_sides(const Point& face, Sides& sides) const;

  int axis_;
  Scheme scheme_;
  const HydroBase::EquationOfState& eos_;
  bool is_barotropic_;
  Field rho_, eps_, press_, lapse_, shift_;
  std::array<Field, 3> vel_;
  std::array<Field, 6> metric_;
};

}  // namespace HydroRoe
