// The flux through any faces normal to one axis. A face has the index of the cell above it.
#pragma once

#include <blackthorn/field.hpp>
#include <optional>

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

  // For a routine that READS the primitive variables, `crossing`, the metric, the lapse and the shift everywhere.
  FaceFlux(const auto& in, int axis)
      : axis_(axis),
        scheme_(in.params),
        eos_(in.context.template service<HydroBase::EquationOfState>()),
        is_barotropic_(eos_.is_barotropic()),
        level_(in.context.level()),
        primitives_{in.rho, in.eps, in.press, Tensors::vec([&](int i) { return in.vel[turned(i)]; }).parts},
        source_level_(level_ > 0 ? in.source_level : Field()),
        thermal_press_(in.thermal_press),
        lapse_(in.alp),
        shift_(in.shift[axis]),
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
    return (primitives_.rho(face.shifted(axis_, -1)) > thin || primitives_.rho(face) > thin) && face.active();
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
    double mp5_alpha, atmosphere_density, thinnest_fluid, max_v2;
  };

  // The states just below and just above the face.
  struct Sides {
    Primitive<Batch> left, right;
  };

  struct Primitives {
    Field rho, eps, press;
    std::array<Field, 3> vel;
  };

  // The cells along the axis. Step 0 is the one above the face.
  struct Line {
    const Primitives* fields;
    std::ptrdiff_t offset, stride;

    Batch at(const Field& f, int steps) const { return Batch::load_unaligned(f.data() + offset + steps * stride); }
    Primitive<Batch> cell(int steps) const {
      return {at(fields->rho, steps), at(fields->eps, steps),
              Tensors::vec([&](int i) { return at(fields->vel[i], steps); })};
    }
  };

  // Room for the six cells of a line.
  struct LineCopy {
    using Values = std::array<double, 6 * blackthorn::lanes>;
    Values rho, eps, press;
    std::array<Values, 3> vel;
    std::optional<Primitives> fields;
  };

  Geometry<Batch> geometry_at(const Point& face) const;
  Line with_reconciled_ghosts(const Line& line, const Mask& is_wanted, LineCopy& copy) const;
  Sides linear_sides(const Line& line) const;
  Mask high_order_sides(const Line& line, Sides& sides) const;

  int axis_;
  Scheme scheme_;
  const HydroBase::EquationOfState& eos_;
  bool is_barotropic_;
  int level_;
  Primitives primitives_;
  Field source_level_;  // empty on level 0, which has no coarser one
  Field thermal_press_, lapse_, shift_;
  std::array<Field, 6> metric_;
};

}  // namespace HydroRoe
