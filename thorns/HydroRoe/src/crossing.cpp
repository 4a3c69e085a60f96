// What the fluid takes along to a finer level, and the conserved variables of the points that a regrid adds.
#include "crossing.hpp"

#include "HydroRoe/bindings.hpp"
#include "magnetised.hpp"
#include "recovery.hpp"

namespace HydroRoe {
namespace {

using blackthorn::Box;
using blackthorn::Point;

// All that is conserved in a cell.
struct Content {
  Conserved<Batch> U;
  Batch D_Y_e;

  friend Content operator+(const Content& a, const Content& b) { return {a.U + b.U, a.D_Y_e + b.D_Y_e}; }
  friend Content operator-(const Content& a, const Content& b) { return {a.U - b.U, a.D_Y_e - b.D_Y_e}; }
  friend Content operator*(const Batch& factor, const Content& a) { return {factor * a.U, factor * a.D_Y_e}; }
  friend Content select(const Mask& condition, const Content& a, const Content& b) {
    return {select(condition, a.U, b.U), select(condition, a.D_Y_e, b.D_Y_e)};
  }
};

// Here and below, value(field) reads the cell in question.
Vec<Batch> vector_at(const auto& group, const auto& value) {
  return Tensors::vec([&](int i) { return value(group[i]); });
}

Content stored_content(const FindNewStates& in, const auto& value) {
  return {{value(in.dens), vector_at(in.scon, value), value(in.tau)}, in.Y_e ? value(in.dens_Y_e) : Batch(0.0)};
}

// The magnetic field's share of it.
Content field_content(const FindNewStates& in, const auto& value, const Vec<Batch>& v, const Sym<Batch>& g) {
  if (!in.Bvec[0]) return {};
  return {sqrt(determinant(g)) * conserved(FrozenField<Batch>(vector_at(in.Bvec, value), v, g)), 0.0};
}

auto reader_at(const Point& p) {
  return [&p](const blackthorn::Field& f) { return f(p); };
}

Mask is_in(const Box& box, const Point& p) {
  const Batch i = blackthorn::lane_numbers() + static_cast<double>(p.index[0]);
  const Box row = box.with(0, p.index[0], p.index[0] + 1);
  return Mask(row.contains(p.index)) && i >= Batch(box.begin[0]) && i < Batch(box.end[0]);
}

// Where no sum has to be kept, the interpolated primitive variables decide.
Content from_primitives(const FindNewStates& in, const Point& p, const Mask& is_interior) {
  Batch least_press = in.press(p);
  for (int axis = 0; axis < 3 && any(is_interior); ++axis)
    least_press = min(least_press, min(in.press(p.shifted(axis, -1)), in.press(p.shifted(axis, 1))));
  const auto& eos = in.context.service<HydroBase::EquationOfState>();
  const Batch Y_e = in.Y_e ? in.Y_e(p) : Batch(0.0), heat = eos.has_composition() ? in.temperature(p) : in.eps(p);
  const Thermal thermal = reconcile(eos, {in.rho(p), in.press(p), Y_e, heat, in.thermal_press(p)},
                                    select(is_interior, least_press, in.press(p)));

  // The components of v are interpolated one by one, which does not bound the speed.
  const auto g = Tensors::load(in.metric, p);
  const auto v = Tensors::load(in.vel, p);
  const Batch max_v2(1 - 1 / square(in.params.max_lorentz_factor));
  const Fluid<Batch> fluid({in.rho(p), thermal.eps, sqrt(max_v2 / max(dot(v, dot(g, v)), max_v2)) * v}, thermal.press,
                           g);
  const Conserved<Batch> U = sqrt(determinant(g)) * fluid.conserved();
  return Content{U, U.D * Y_e} + field_content(in, reader_at(p), fluid.v, g);
}

// The eight new cells that a coarse one has been split into, for each lane. They hold what it held, but their slopes
// can leave one with too little energy, or with a pressure that none of them should have. All eight then move towards
// their mean by the same factor, which keeps their sums. The energy and momentum of a magnetic field stay where they
// are.
class SplitCell {
 public:
  SplitCell(const FindNewStates& in, const Point& p)
      : in_(in), p_(p), recover_(in.context.service<HydroBase::EquationOfState>(), limits_of(in.params)) {
    const blackthorn::Index3 first = p.grid->interior().begin;
    for (int axis = 0; axis < 3; ++axis) parity_[axis] = (p.index[axis] - first[axis]) & 1;
    const Batch half = 0.5 * (blackthorn::lane_numbers() + static_cast<double>(parity_[0]));
    is_upper_in_x_ = half != floor(half);

    Batch volume(0.0), lowest(std::numeric_limits<double>::max()), highest(0.0), field_slack(0.0);
    for (int n = 0; n < 8; ++n) {
      const auto scalar = [&](const blackthorn::Field& f) { return at(n, f); };
      Part& part = parts_[n];
      part.g = Tensors::sym([&](int i, int j) { return scalar(in.metric[Sym<Batch>::position(i, j)]); });
      part.root_g = sqrt(determinant(part.g));
      const Content stored = stored_content(in, scalar) - field_content(in, scalar, vector_at(in.vel, scalar), part.g);
      if (in.Bvec[0]) {
        const Vec<Batch> B = vector_at(in.Bvec, scalar),
                         step = B - vector_at(in.Bvec, [&](const auto& f) { return at(0, f); });
        field_slack = max(field_slack, sqrt(dot(B, dot(part.g, B)) * dot(step, dot(part.g, step))));
      }
      part.content = 1.0 / part.root_g * stored;
      mean_ = mean_ + stored;
      volume += part.root_g;
      lowest = min(lowest, scalar(in.press));
      highest = max(highest, scalar(in.press));
    }
    mean_ = 1.0 / volume * mean_;
    round_off_ = 1e-13 * abs(mean_.U.tau);
    // In a smooth flow the pressures differ at first order, and are wrong at second order, so nothing is limited.
    const Batch slack = highest - lowest + field_slack + 1e-11 * highest + round_off_;
    least_press_ = lowest - slack;
    most_press_ = highest + slack;
  }

  // Of the lanes' own cells.
  Content limited(const Mask& wanted) const {
    Content content = stored_content(in_, reader_at(p_));
    Batch share(1.0);
    if (const Mask needs_limit = is_harmed(1, wanted); any(needs_limit)) {
      share = select(needs_limit, Batch(0.0), share);
      Mask is_open = needs_limit;
      for (const double trial : {0.5, 0.25}) {
        const Mask still_open = is_harmed(trial, is_open);
        share = select(is_open && !still_open, Batch(trial), share);
        is_open = still_open;
      }
      const Sym<Batch> g = Tensors::load(in_.metric, p_);
      const Content mean =
          sqrt(determinant(g)) * mean_ + field_content(in_, reader_at(p_), Tensors::load(in_.vel, p_), g);
      content = select(needs_limit, mean + share * (content - mean), content);
    }
    if (in_.Y_e) content.D_Y_e = content.U.D * mixture(share)(in_.Y_e(p_));
    return content;
  }

 private:
  struct Part {
    Sym<Batch> g;
    Batch root_g;
    Content content;  // the fluid's, without √γ
  };

  // Moves the interpolated Yₑ so that the cells keep their electrons, and make no new extremum. The ratio of two
  // interpolated densities would make some.
  struct Mixture {
    Batch mean, interpolated_mean, steepness;  // the means are by mass

    Batch operator()(const Batch& interpolated) const { return mean + steepness * (interpolated - interpolated_mean); }
  };

  Mixture mixture(const Batch& share) const {
    Batch mass(0.0), electrons(0.0), lowest(1.0), highest(0.0);
    for (int n = 0; n < 8; ++n) {
      const Batch D = parts_[n].root_g * (mean_.U.D + share * (parts_[n].content.U.D - mean_.U.D)),
                  Y_e = at(n, in_.Y_e);
      mass += D;
      electrons += D * Y_e;
      lowest = min(lowest, Y_e);
      highest = max(highest, Y_e);
    }
    const Batch mean = mean_.D_Y_e / mean_.U.D, interpolated = electrons / mass, zero(0.0), tiny(1e-100);
    const Batch room =
        min((highest - mean) / max(highest - interpolated, tiny), (mean - lowest) / max(interpolated - lowest, tiny));
    return {mean, interpolated, clip(room, zero, Batch(1.0))};
  }

  // The bits of n say in which half of the coarse cell it lies along each axis.
  Batch at(int n, const blackthorn::Field& f) const {
    const Point row = p_.shifted(1, (n >> 1 & 1) - parity_[1]).shifted(2, (n >> 2) - parity_[2]);
    return select(is_upper_in_x_, f(row.shifted(0, (n & 1) - 1)), f(row.shifted(0, n & 1)));
  }

  // With this share of the slopes.
  Mask is_harmed(double share, const Mask& wanted) const {
    Mask harmed(false);
    const Mixture mixed = in_.Y_e ? mixture(share) : Mixture{};
    for (int n = 0; n < 8; ++n) {
      const Part& part = parts_[n];
      const Conserved<Batch> U = mean_.U + Batch(share) * (part.content.U - mean_.U);
      const Batch D_Y_e = in_.Y_e ? U.D * mixed(at(n, in_.Y_e)) : Batch(0.0);
      const Recovered found = recover_(U, Tensors::inverse(part.g), wanted, {D_Y_e});
      const Batch missing_energy = Fluid<Batch>(found.primitive, found.press, part.g).conserved().tau - U.tau;
      harmed = harmed || (wanted && !found.is_atmosphere &&
                          (found.was_too_fast || (found.was_too_cold && missing_energy > round_off_) ||
                           found.press < least_press_ || found.press > most_press_));
    }
    return harmed;
  }

  const FindNewStates& in_;
  Point p_;
  Recovery recover_;
  blackthorn::Index3 parity_{};  // of the first lane's cell
  Mask is_upper_in_x_;
  std::array<Part, 8> parts_;
  Content mean_{};
  Batch round_off_, least_press_, most_press_;
};

}  // namespace

void prepare_crossing(const PrepareCrossing& in) {
  const auto& eos = in.context.service<HydroBase::EquationOfState>();
  const int level = in.context.level();
  const bool is_needed = !eos.is_barotropic() && !eos.has_composition() && level + 1 < in.context.levels().max_count();
  in.patch.for_all([&](const Point& p) {
    in.source_level.store(p, Batch(level));
    const Batch rho = in.rho(p), zero(0.0);
    const Mask is_fluid = rho > in.params.atmosphere_density && p.active();
    // No matter has so low an ε, so this gives the cold state.
    const auto cold_press = [&] { return eos.at_eps(rho, -1.0, zero, zero).pressure.value; };
    in.thermal_press.store(p, is_needed && any(is_fluid) ? select(is_fluid, in.press(p) - cold_press(), zero) : zero);
  });
}

void find_new_states(const FindNewStates& in) {
  const bool is_by_cells = refines_by_cells(in.context.levels());
  in.patch.for_all([&](const Point& p) {
    const Mask is_new = is_from_coarser(in.source_level(p), in.context.level()) && p.active();
    const Mask is_interior = is_in(in.patch.interior, p), is_split = is_new && is_interior && Mask(is_by_cells);
    Content content = stored_content(in, reader_at(p));
    if (any(is_new && !is_split)) content = select(is_new && !is_split, from_primitives(in, p, is_interior), content);
    if (any(is_split)) content = select(is_split, SplitCell(in, p).limited(is_split), content);
    in.new_dens.store(p, content.U.D);
    Tensors::store(in.new_scon, p, content.U.S);
    in.new_tau.store(p, content.U.tau);
    if (in.Y_e) in.new_dens_Y_e.store(p, content.D_Y_e);
  });
}

void adopt_new_states(const AdoptNewStates& in) {
  in.patch.for_all([&](const Point& p) {
    in.dens.store(p, in.new_dens(p));
    Tensors::store(in.scon, p, Tensors::load(in.new_scon, p));
    in.tau.store(p, in.new_tau(p));
  });
}

void adopt_new_composition(const AdoptNewComposition& in) {
  in.patch.for_all([&](const Point& p) { in.dens_Y_e.store(p, in.new_dens_Y_e(p)); });
}

}  // namespace HydroRoe
