#include "face_flux.hpp"

#include "crossing.hpp"
#include "fifth_order.hpp"

namespace HydroRoe {

FaceFlux::Scheme::Scheme(const Parameters& params)
    : profile(params.reconstruction == "PPM"      ? Profile::ppm
              : params.reconstruction == "WENO-Z" ? Profile::weno_z
              : params.reconstruction == "MP5"    ? Profile::mp5
                                                  : Profile::linear),
      limiter(params.reconstruction == "Godunov"    ? Limiter::godunov
              : params.reconstruction == "minmod"   ? Limiter::minmod
              : params.reconstruction == "van Leer" ? Limiter::van_leer
                                                    : Limiter::mc),
      solver(params.riemann_solver == "Roe"        ? Solver::roe
             : params.riemann_solver == "Marquina" ? Solver::marquina
                                                   : Solver::hlle),
      ppm{.flatten = params.ppm_flatten,
          .epsilon = params.ppm_epsilon,
          .omega1 = params.ppm_omega1,
          .omega2 = params.ppm_omega2,
          .detect = params.ppm_detect,
          .epsilon_shock = params.ppm_epsilon_shock,
          .eta1 = params.ppm_eta1,
          .eta2 = params.ppm_eta2,
          .k0 = params.ppm_k0,
          .keep_extrema = params.ppm_keep_extrema,
          .curvature_limit = params.ppm_curvature_limit},
      takes_eps(params.thermal_variable == "eps"),
      mp5_alpha(params.mp5_alpha),
      atmosphere_density(params.atmosphere_density),
      thinnest_fluid(params.atmosphere_density * (1 + params.atmosphere_tolerance)),
      max_v2(1 - 1 / square(params.max_lorentz_factor)) {}

inline Geometry<Batch> FaceFlux::geometry_at(const Point& face) const {
  const auto mean = [&](const Field& f) { return 0.5 * (f(face.shifted(axis_, -1)) + f(face)); };
  const Batch zero(0.0), normal_shift = shift_ ? mean(shift_) : zero;
  return {mean(lapse_), {{normal_shift, zero, zero}}, Tensors::sym([&](int i, int j) {
            return mean(metric_[Sym<Field>::position(i, j)]);
          })};
}

// The same line, unless it has ghosts from the coarser level. Those get a consistent ε and p, in a copy.
[[gnu::noinline]] FaceFlux::Line FaceFlux::with_reconciled_ghosts(const Line& line, const Mask& is_wanted,
                                                                  LineCopy& copy) const {
  using blackthorn::lanes;
  const int reach = scheme_.profile == Profile::linear ? 2 : 3;
  const auto is_ghost = [&](int steps) { return is_wanted && is_from_coarser(line.at(source_level_, steps), level_); };
  Mask has_ghost(false);
  for (int steps = -reach; steps < reach; ++steps) has_ghost = has_ghost || is_ghost(steps);
  if (!any(has_ghost)) return line;

  Batch least_press = line.at(primitives_.press, -reach);
  for (int steps = 1 - reach; steps < reach; ++steps) least_press = min(least_press, line.at(primitives_.press, steps));
  for (int steps = -reach; steps < reach; ++steps) {
    const Primitive<Batch> cell = line.cell(steps);
    Thermal thermal{cell.eps, line.at(primitives_.press, steps)};
    if (const Mask ghost = is_ghost(steps); any(ghost)) {
      // Atmosphere bears no pressure, whatever its neighbours have.
      const Thermal found = reconcile(eos_, {cell.rho, cell.eps, thermal.press, line.at(thermal_press_, steps)},
                                      select(cell.rho > scheme_.thinnest_fluid, least_press, Batch(0.0)));
      thermal = {select(ghost, found.eps, thermal.eps), select(ghost, found.press, thermal.press)};
    }
    const int place = (steps + reach) * lanes;
    cell.rho.store_unaligned(&copy.rho[place]);
    thermal.eps.store_unaligned(&copy.eps[place]);
    thermal.press.store_unaligned(&copy.press[place]);
    for (int i = 0; i < 3; ++i) cell.v(i).store_unaligned(&copy.vel[i][place]);
  }
  copy.fields = Primitives{Field(copy.rho.data()), Field(copy.eps.data()), Field(copy.press.data()),
                           Tensors::vec([&](int i) { return Field(copy.vel[i].data()); }).parts};
  return {&*copy.fields, std::ptrdiff_t{reach} * lanes, lanes};
}

inline FaceFlux::Sides FaceFlux::linear_sides(const Line& line) const {
  const auto at_face = [&](const Primitive<Batch>& far, const Primitive<Batch>& near, const Primitive<Batch>& across) {
    Primitive<Batch> state = reconstruct(scheme_.limiter, far, near, across);
    if (!is_barotropic_) state.eps = eps_without_spike(state, far, near, across);
    return state;
  };
  const Primitive<Batch> below = line.cell(-1), above = line.cell(0);
  return {at_face(line.cell(-2), below, above), at_face(line.cell(1), above, below)};
}

// These may undershoot, so this returns where the density and the thermal variable stay above half of the lower cell's.
[[gnu::noinline, gnu::flatten]] Mask FaceFlux::high_order_sides(const Line& line, Sides& sides) const {
  const auto& [rho, eps_field, press, vel] = *line.fields;
  const Ppm& ppm = scheme_.ppm;
  Mask is_sound(true);
  for (const int towards : {1, -1}) {
    const int near = towards > 0 ? -1 : 0;
    const auto row = [&](const Field& f) {
      const auto at = [&](int steps) { return line.at(f, near + steps * towards); };
      return Row<Batch>(at(-2), at(-1), at(0), at(1), at(2));
    };

    const Batch zero(0.0);
    Batch flattening = zero, steepening = zero;
    if (scheme_.profile == Profile::ppm) {
      if (ppm.flatten) flattening = ppm.flattening(row(press), row(vel[0]), towards);
      if (ppm.detect) steepening = ppm.steepening(row(rho), row(press));
    }

    const std::array fields{rho, vel[0], vel[1], vel[2], scheme_.takes_eps ? eps_field : press};
    std::array<Batch, 5> value;
    for (int n = 0; n < (is_barotropic_ ? 4 : 5); ++n) {
      const Row<Batch> u = row(fields[n]);
      value[n] = scheme_.profile == Profile::weno_z ? weno_z(u)
                 : scheme_.profile == Profile::mp5  ? mp5(u, scheme_.mp5_alpha)
                                                    : ppm(u, flattening, n == 0 ? steepening : zero);
    }

    const auto holds_up = [&](int n) { return value[n] >= 0.5 * min(line.at(fields[n], -1), line.at(fields[n], 0)); };
    is_sound = is_sound && holds_up(0);
    Batch eps = eos_.cold_eps(value[0]);
    if (!is_barotropic_) {
      is_sound = is_sound && holds_up(4);
      eps = max(eps, scheme_.takes_eps ? value[4] : eos_.eps_at_pressure(value[0], value[4]));
    }
    (towards > 0 ? sides.left : sides.right) = Primitive<Batch>{value[0], eps, {{value[1], value[2], value[3]}}};
  }
  return is_sound;
}

namespace {

// Each solver is a function of its own, so that none holds registers for another.
template <auto solver>
[[gnu::noinline, gnu::flatten]] auto solve(const auto& sides, const Geometry<Batch>& geometry,
                                           const HydroBase::EquationOfState& eos) {
  return (RiemannProblem(sides.left, sides.right, geometry, eos).*solver)();
}

}  // namespace

[[gnu::noinline, gnu::flatten]] FaceFlux::Result FaceFlux::operator()(const Point& face) const {
  const Mask is_wanted = has_fluid(face), none(false);
  const Geometry<Batch> geometry = geometry_at(face);
  const Batch max_v2(scheme_.max_v2);
  const auto speed_squared = [&](const Primitive<Batch>& state) { return dot(state.v, dot(geometry.g, state.v)); };
  // The components of v are limited one by one, which does not bound the speed.
  const auto is_too_fast = [&](const Sides& sides) {
    return is_wanted && max(speed_squared(sides.left), speed_squared(sides.right)) > max_v2;
  };
  const auto choose = [](const Mask& condition, const Sides& a, const Sides& b) {
    return Sides{select(condition, a.left, b.left), select(condition, a.right, b.right)};
  };

  Line line{&primitives_, face.offset, face.layout.stride[axis_]};
  LineCopy copy;
  if (source_level_) line = with_reconciled_ghosts(line, is_wanted, copy);

  Sides sides;
  Mask fell_back_in_order = none;
  if (scheme_.profile == Profile::linear) {
    sides = linear_sides(line);
  } else {
    const Mask is_sound = high_order_sides(line, sides);
    fell_back_in_order = (is_wanted && !is_sound) || is_too_fast(sides);
    if (any(fell_back_in_order)) sides = choose(fell_back_in_order, linear_sides(line), sides);
  }
  if (const Mask too_fast = is_too_fast(sides); any(too_fast)) [[unlikely]] {
    // Even a cell's own velocity may be too great in the face's metric.
    const auto bounded = [&](const Primitive<Batch>& state) {
      return Primitive<Batch>{state.rho, state.eps, sqrt(max_v2 / max(speed_squared(state), max_v2)) * state.v};
    };
    sides = choose(too_fast, {bounded(line.cell(-1)), bounded(line.cell(0))}, sides);
    fell_back_in_order = fell_back_in_order || too_fast;
  }

  auto [F, is_valid] = scheme_.solver == Solver::roe ? solve<&RiemannProblem::roe_flux>(sides, geometry, eos_)
                       : scheme_.solver == Solver::marquina
                           ? solve<&RiemannProblem::marquina_flux>(sides, geometry, eos_)
                           : RiemannProblem::Attempt{{}, none};
  const Mask needs_hlle = is_wanted && !is_valid;
  if (any(needs_hlle)) F = select(needs_hlle, solve<&RiemannProblem::hlle_flux>(sides, geometry, eos_), F);
  return {select(is_wanted, geometry.root_g * F, {}), scheme_.solver == Solver::hlle ? none : needs_hlle,
          fell_back_in_order};
}

}  // namespace HydroRoe
