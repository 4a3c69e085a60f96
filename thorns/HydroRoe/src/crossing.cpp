// What the fluid takes along to a finer level, and the conserved variables of the points that a regrid adds.
#include "crossing.hpp"

#include "HydroRoe/bindings.hpp"
#include "recovery.hpp"

namespace HydroRoe {
namespace {

using blackthorn::Box;
using blackthorn::Point;

Conserved<Batch> load_conserved(const FindNewStates& in, const Point& p) {
  return {in.dens(p), Tensors::load(in.scon, p), in.tau(p)};
}

Mask is_in(const Box& box, const Point& p) {
  const Batch i = blackthorn::lane_numbers() + static_cast<double>(p.index[0]);
  const Box row = box.with(0, p.index[0], p.index[0] + 1);
  return Mask(row.contains(p.index)) && i >= Batch(box.begin[0]) && i < Batch(box.end[0]);
}

// Where no sum has to be kept, the interpolated primitive variables decide.
Conserved<Batch> from_primitives(const FindNewStates& in, const Point& p, const Mask& is_interior) {
  Batch least_press = in.press(p);
  for (int axis = 0; axis < 3 && any(is_interior); ++axis)
    least_press = min(least_press, min(in.press(p.shifted(axis, -1)), in.press(p.shifted(axis, 1))));
  const Thermal thermal = reconcile(in.context.service<HydroBase::EquationOfState>(),
                                    {in.rho(p), in.eps(p), in.press(p), in.thermal_press(p)},
                                    select(is_interior, least_press, in.press(p)));

  // The components of v are interpolated one by one, which does not bound the speed.
  const auto g = Tensors::load(in.metric, p);
  const auto v = Tensors::load(in.vel, p);
  const Batch max_v2(1 - 1 / square(in.params.max_lorentz_factor));
  const Fluid<Batch> fluid({in.rho(p), thermal.eps, sqrt(max_v2 / max(dot(v, dot(g, v)), max_v2)) * v}, thermal.press,
                           g);
  return sqrt(determinant(g)) * fluid.conserved();
}

// The eight new cells that a coarse one has been split into, for each lane. They hold what it held, but their slopes
// can leave one with too little energy, or with a pressure that none of them should have. All eight then move towards
// their mean by the same factor, which keeps their sums.
class SplitCell {
 public:
  SplitCell(const FindNewStates& in, const Point& p)
      : in_(in), p_(p), recover_(in.context.service<HydroBase::EquationOfState>(), limits_of(in.params)) {
    const blackthorn::Index3 first = p.grid->interior().begin;
    for (int axis = 0; axis < 3; ++axis) parity_[axis] = (p.index[axis] - first[axis]) & 1;
    const Batch half = 0.5 * (blackthorn::lane_numbers() + static_cast<double>(parity_[0]));
    is_upper_in_x_ = half != floor(half);

    Batch volume(0.0), lowest(std::numeric_limits<double>::max()), highest(0.0);
    for (int n = 0; n < 8; ++n) {
      const auto scalar = [&](const blackthorn::Field& f) { return at(n, f); };
      Part& part = parts_[n];
      part.g = Tensors::sym([&](int i, int j) { return scalar(in.metric[Sym<Batch>::position(i, j)]); });
      const Batch root_g = sqrt(determinant(part.g));
      const Conserved<Batch> stored{scalar(in.dens), Tensors::vec([&](int i) { return scalar(in.scon[i]); }),
                                    scalar(in.tau)};
      part.U = 1.0 / root_g * stored;
      mean_ = mean_ + stored;
      volume += root_g;
      lowest = min(lowest, scalar(in.press));
      highest = max(highest, scalar(in.press));
    }
    mean_ = 1.0 / volume * mean_;
    round_off_ = 1e-13 * abs(mean_.tau);
    // In a smooth flow the pressures differ at first order, and are wrong at second order, so nothing is limited.
    const Batch slack = highest - lowest + 1e-11 * highest + round_off_;
    least_press_ = lowest - slack;
    most_press_ = highest + slack;
  }

  // Of the lanes' own cells.
  Conserved<Batch> limited(const Mask& wanted) const {
    const Conserved<Batch> stored = load_conserved(in_, p_);
    const Mask needs_limit = is_harmed(1, wanted);
    if (!any(needs_limit)) return stored;

    Batch share(0.0);
    Mask is_open = needs_limit;
    for (const double trial : {0.5, 0.25}) {
      const Mask still_open = is_harmed(trial, is_open);
      share = select(is_open && !still_open, Batch(trial), share);
      is_open = still_open;
    }
    const Conserved<Batch> mean = sqrt(determinant(Tensors::load(in_.metric, p_))) * mean_;
    return select(needs_limit, mean + share * (stored - mean), stored);
  }

 private:
  struct Part {
    Sym<Batch> g;
    Conserved<Batch> U;  // without √γ
  };

  // The bits of n say in which half of the coarse cell it lies along each axis.
  Batch at(int n, const blackthorn::Field& f) const {
    const Point row = p_.shifted(1, (n >> 1 & 1) - parity_[1]).shifted(2, (n >> 2) - parity_[2]);
    return select(is_upper_in_x_, f(row.shifted(0, (n & 1) - 1)), f(row.shifted(0, n & 1)));
  }

  // With this share of the slopes.
  Mask is_harmed(double share, const Mask& wanted) const {
    Mask harmed(false);
    for (const Part& part : parts_) {
      const Conserved<Batch> U = mean_ + Batch(share) * (part.U - mean_);
      const Recovered found = recover_(U, Tensors::inverse(part.g), wanted);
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
  Conserved<Batch> mean_{};
  Batch round_off_, least_press_, most_press_;
};

}  // namespace

void prepare_crossing(const PrepareCrossing& in) {
  const auto& eos = in.context.service<HydroBase::EquationOfState>();
  const int level = in.context.level();
  const bool is_needed = !eos.is_barotropic() && level + 1 < in.context.levels().max_count();
  in.patch.for_all([&](const Point& p) {
    in.source_level.store(p, Batch(level));
    const Batch rho = in.rho(p), zero(0.0);
    const Mask is_fluid = rho > in.params.atmosphere_density && p.active();
    in.thermal_press.store(p, is_needed && any(is_fluid)
                                  ? select(is_fluid, in.press(p) - eos.pressure(rho, eos.cold_eps(rho)).value, zero)
                                  : zero);
  });
}

void find_new_states(const FindNewStates& in) {
  const bool is_by_cells = refines_by_cells(in.context.levels());
  in.patch.for_all([&](const Point& p) {
    const Mask is_new = is_from_coarser(in.source_level(p), in.context.level()) && p.active();
    const Mask is_interior = is_in(in.patch.interior, p), is_split = is_new && is_interior && Mask(is_by_cells);
    Conserved<Batch> U = load_conserved(in, p);
    if (any(is_new && !is_split)) U = select(is_new && !is_split, from_primitives(in, p, is_interior), U);
    if (any(is_split)) U = select(is_split, SplitCell(in, p).limited(is_split), U);
    in.new_dens.store(p, U.D);
    Tensors::store(in.new_scon, p, U.S);
    in.new_tau.store(p, U.tau);
  });
}

void adopt_new_states(const AdoptNewStates& in) {
  in.patch.for_all([&](const Point& p) {
    in.dens.store(p, in.new_dens(p));
    Tensors::store(in.scon, p, Tensors::load(in.new_scon, p));
    in.tau.store(p, in.new_tau(p));
  });
}

}  // namespace HydroRoe
