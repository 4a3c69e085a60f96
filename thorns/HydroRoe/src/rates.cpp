// The rates of the conserved variables: the sources, less the divergence of the fluxes.
//
// The atmosphere stands in for vacuum, so it feels no force and nothing flows within it. That is decided lane by lane;
// skipping a batch of nothing but atmosphere then changes no bit.
#include <vector>

#include "Derivatives.hpp"
#include "Geometry.hpp"
#include "HydroRoe/bindings.hpp"
#include "reconstruction.hpp"
#include "riemann.hpp"

namespace HydroRoe {
namespace {

using blackthorn::Box;
using blackthorn::Field;
using blackthorn::Point;
using Tensors::load;

bool is_near_fluid(const Rates& in) {
  Box cells = in.patch.interior;
  for (int axis = 0; axis < 3; ++axis) cells = cells.with(axis, cells.begin[axis] - 1, cells.end[axis] + 1);
  const Batch thin(in.params.atmosphere_density);
  Mask found(false);
  in.patch.for_box(cells, [&](const Point& p) { found = found || (in.rho(p) > thin && p.active()); });
  return any(found);
}

void advance_by_sources(const Rates& in) {
  const Derivatives::Stencil<2> stencil(in.context.grid());
  const StaticConformal::FactoredStencil<2> factored(in);
  in.patch.for_interior([&](const Point& p) {
    const Mask is_fluid = in.rho(p) > in.params.atmosphere_density;
    Conserved<Batch> rate{};
    if (any(is_fluid && p.active())) {
      const Geometry<Batch> geometry(in.alp(p), {}, load(in.metric, p));
      const Fluid<Batch> fluid({in.rho(p), in.eps(p), load(in.vel, p)}, in.press(p), geometry.g);
      const Gradients<Batch> d{stencil.gradient(in.alp, p), in.betax ? stencil.gradient(in.shift, p) : Mat<Batch>{},
                               in.inverse_psi4 ? gradient(factored, in.metric, p) : stencil.gradient(in.metric, p)};
      rate = select(is_fluid, geometry.root_g * sources(fluid, geometry, d, load(in.curv, p)), rate);
    }
    in.advance(in.dens, p, rate.D);
    in.advance(in.scon, p, rate.S);
    in.advance(in.tau, p, rate.tau);
  });
}

// Room for the fluxes through a box of faces. A face has the index of the cell above it.
class FaceFluxes {
 public:
  explicit FaceFluxes(const Box& faces)
      : layout_{{1, faces.extent(0), std::ptrdiff_t{faces.extent(0)} * faces.extent(1)}},
        size_(faces.size() + blackthorn::lanes),
        values_(5 * size_) {
    layout_.origin = -layout_.offset(faces.begin);
  }

  void store(const Point& face, const Conserved<Batch>& flux) {
    const auto components = flux.components();
#pragma GCC unroll 5
    for (int n = 0; n < 5; ++n) blackthorn::store_first(&values_[position(n, face)], components[n], face.count);
  }
  Batch load(int n, const Point& face) const { return Batch::load_unaligned(&values_[position(n, face)]); }

 private:
  std::ptrdiff_t position(int n, const Point& face) const { return n * size_ + layout_.offset(face.index); }

  blackthorn::Layout layout_;
  std::ptrdiff_t size_;
  std::vector<double> values_;
};

Limiter chosen_limiter(const Parameters& params) {
  if (params.reconstruction == "minmod") return Limiter::minmod;
  if (params.reconstruction == "MC") return Limiter::mc;
  if (params.reconstruction == "van Leer") return Limiter::van_leer;
  return Limiter::godunov;
}

// The fluxes along one axis. The tensor components are relabelled cyclically to make that axis x, so all three
// directions run the same instructions.
class Direction {
 public:
  Direction(const Rates& in, int axis)
      : in_(in),
        eos_(in.context.service<HydroBase::EquationOfState>()),
        axis_(axis),
        limiter_(chosen_limiter(in.params)),
        use_roe_(in.params.riemann_solver == "Roe"),
        has_contacts_(!eos_.is_barotropic()),
        max_v2_(1 - 1 / square(in.params.max_lorentz_factor)),
        counted_below_(end_of_own_faces()),
        vel_(Tensors::vec([&](int i) { return in.vel[turned(i)]; }).parts),
        metric_(
            Tensors::sym([&](int i, int j) { return in.metric[Sym<Field>::position(turned(i), turned(j))]; }).parts) {}

  void add_rates() {
    const Box& cells = in_.patch.interior;
    const Box faces = cells.with(axis_, cells.begin[axis_], cells.end[axis_] + 1);
    const double thin = in_.params.atmosphere_density;
    FaceFluxes fluxes(faces);
    in_.patch.for_box(faces, [&](const Point& face) {
      const Mask has_fluid = (in_.rho(face.shifted(axis_, -1)) > thin || in_.rho(face) > thin) && face.active();
      if (any(has_fluid)) fluxes.store(face, select(has_fluid, flux(face, has_fluid), {}));
    });

    const std::array evolved{in_.dens, in_.scon[turned(0)], in_.scon[turned(1)], in_.scon[turned(2)], in_.tau};
    const double per_spacing = 1 / in_.context.grid().axes[axis_].spacing;
    in_.patch.for_interior([&](const Point& p) {
      if (!any(in_.rho(p.shifted(axis_, -1)) > thin || in_.rho(p) > thin || in_.rho(p.shifted(axis_, 1)) > thin))
        return;
#pragma GCC unroll 5
      for (int n = 0; n < 5; ++n)
        in_.add_rate(evolved[n], p, (fluxes.load(n, p) - fluxes.load(n, p.shifted(axis_, 1))) * per_spacing);
    });
    in_.hlle_fallbacks.add(hlle_fallbacks_);
    in_.reconstruction_fallbacks.add(reconstruction_fallbacks_);
  }

 private:
  int turned(int i) const { return (i + axis_) % 3; }

  // Two patches compute the face between them, and the upper one counts its fallbacks.
  double end_of_own_faces() const {
    const blackthorn::Grid& grid = in_.context.grid();
    const int last_face = in_.patch.interior.end[axis_];
    const bool is_outer = last_face == grid.interior().end[axis_] && !grid.is_periodic(axis_);
    return grid.axes[axis_].coordinate(last_face + (is_outer ? 0.5 : -0.5));
  }
  int count(const Point& face, const Mask& condition) const {
    return face.count_where(condition && face.coordinate(axis_) < counted_below_);
  }

  Geometry<Batch> geometry_at(const Point& face) const {
    const auto mean = [&](const Field& f) { return 0.5 * (f(face.shifted(axis_, -1)) + f(face)); };
    const Batch zero(0.0), normal_shift = in_.betax ? mean(in_.shift[axis_]) : zero;
    return {mean(in_.alp), {{normal_shift, zero, zero}}, Tensors::sym([&](int i, int j) {
              return mean(metric_[Sym<Field>::position(i, j)]);
            })};
  }

  Primitive<Batch> cell(const Point& face, int steps) const {
    const Point p = face.shifted(axis_, steps);
    return {in_.rho(p), in_.eps(p), load(vel_, p)};
  }

  Primitive<Batch> at_face(const Primitive<Batch>& far, const Primitive<Batch>& near,
                           const Primitive<Batch>& across) const {
    Primitive<Batch> state = reconstruct(limiter_, far, near, across);
    if (has_contacts_) state.eps = eps_without_spike(state, far, near, across);
    return state;
  }

  // √γ F
  Conserved<Batch> flux(const Point& face, const Mask& has_fluid) {
    const Geometry<Batch> geometry = geometry_at(face);
    const auto speed_squared = [&](const Primitive<Batch>& state) { return dot(state.v, dot(geometry.g, state.v)); };
    const Primitive<Batch> below = cell(face, -1), above = cell(face, 0);
    Primitive<Batch> left = at_face(cell(face, -2), below, above), right = at_face(cell(face, 1), above, below);

    // The components of v are limited one by one, which does not bound the speed.
    const Mask too_fast = has_fluid && max(speed_squared(left), speed_squared(right)) > max_v2_;
    if (any(too_fast)) [[unlikely]] {
      // Even a cell's own velocity may be too great in the face's metric.
      const auto bounded = [&](const Primitive<Batch>& state) {
        return Primitive<Batch>{state.rho, state.eps, sqrt(max_v2_ / max(speed_squared(state), max_v2_)) * state.v};
      };
      left = select(too_fast, bounded(below), left);
      right = select(too_fast, bounded(above), right);
      reconstruction_fallbacks_ += count(face, too_fast);
    }

    in_.patch.prefetch();
    const RiemannProblem problem(left, right, geometry, eos_);
    auto [F, is_valid] = use_roe_ ? problem.roe_flux() : RiemannProblem::RoeFlux{{}, Mask(false)};
    if (const Mask needs_hlle = has_fluid && !is_valid; any(needs_hlle)) {
      F = select(needs_hlle, problem.hlle_flux(), F);
      if (use_roe_) hlle_fallbacks_ += count(face, needs_hlle);
    }
    return geometry.root_g * F;
  }

  const Rates& in_;
  const HydroBase::EquationOfState& eos_;
  int axis_;
  Limiter limiter_;
  bool use_roe_, has_contacts_;
  Batch max_v2_;
  double counted_below_;
  std::array<Field, 3> vel_;
  std::array<Field, 6> metric_;
  blackthorn::Int hlle_fallbacks_ = 0, reconstruction_fallbacks_ = 0;
};

}  // namespace

void rates(const Rates& in) {
  advance_by_sources(in);
  if (!is_near_fluid(in)) return;
  for (int axis = 0; axis < 3; ++axis) Direction(in, axis).add_rates();
}

}  // namespace HydroRoe
