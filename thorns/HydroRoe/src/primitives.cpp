// Conversions between the primitive and the conserved grid functions.
#include "ADMBase.hpp"
#include "HydroRoe/bindings.hpp"
#include "magnetised.hpp"
#include "recovery.hpp"
#include "tally.hpp"

namespace HydroRoe {
namespace {

void require(const Mask& condition, const blackthorn::Point& p, const char* complaint) {
  const Mask broken = !condition && p.active();
  if (any(broken)) [[unlikely]]
    throw blackthorn::BlowUp(complaint, p.first_where(broken));
}

Mask is_finite(const Batch& x) { return abs(x) <= Batch(std::numeric_limits<double>::max()); }

void store_conserved(const auto& in, const blackthorn::Point& p, const Conserved<Batch>& U) {
  in.dens.store(p, U.D);
  Tensors::store(in.scon, p, U.S);
  in.tau.store(p, U.tau);
}

void store_primitives(const RecoverPrimitives& in, const blackthorn::Point& p, const Recovered& found) {
  in.rho.store(p, found.primitive.rho);
  in.eps.store(p, found.primitive.eps);
  in.press.store(p, found.press);
  Tensors::store(in.vel, p, found.primitive.v);
}

// U of the fluid and of its field.
Conserved<Batch> conserved_at(const auto& in, const blackthorn::Point& p, const Fluid<Batch>& fluid,
                              const Sym<Batch>& g) {
  Conserved<Batch> U = fluid.conserved();
  if (in.Bvec[0]) U = U + conserved(FrozenField<Batch>(Tensors::load(in.Bvec, p), fluid.v, g));
  return U;
}

}  // namespace

// The first recovery follows, and turns vacuum into atmosphere.
void convert_initial_data(const ConvertInitialData& in) {
  const auto& eos = in.context.service<HydroBase::EquationOfState>();
  in.patch.for_all([&](const auto& p) {
    const auto g = Tensors::load(in.metric, p);
    const Primitive<Batch> primitive{in.rho(p), in.eps(p), Tensors::load(in.vel, p)};
    require(primitive.rho >= 0.0, p, "the initial HydroBase::rho is negative or not a number");

    const Mask is_vacuum = primitive.rho <= in.params.atmosphere_density;
    const Batch eps = eos.is_barotropic() ? eos.cold_eps(primitive.rho) : primitive.eps;
    const Batch press = eos.has_composition()
                            ? eos.at_eps(primitive.rho, eps, in.Y_e(p), in.temperature(p)).pressure.value
                            : eos.pressure(primitive.rho, eps).value;
    const Fluid<Batch> fluid({primitive.rho, eps, primitive.v}, press, g);
    require(is_vacuum || fluid.v2 < 1.0, p, "the initial HydroBase::vel is not below the speed of light");
    store_conserved(in, p, select(is_vacuum, {}, sqrt(determinant(g)) * conserved_at(in, p, fluid, g)));
  });
}

void convert_initial_composition(const ConvertInitialComposition& in) {
  in.patch.for_all([&](const auto& p) {
    const Batch zero(0.0);
    in.dens_Y_e.store(p, select(in.dens(p) > zero, in.dens(p) * in.Y_e(p), zero));
  });
}

void recover_primitives(const RecoverPrimitives& in) {
  const auto& eos = in.context.service<HydroBase::EquationOfState>();
  const Recovery recover(eos, limits_of(in.params));
  const Mask follows_density(eos.is_barotropic());
  const Recovered atmosphere = recover.atmosphere();
  const Conserved<Batch> atmosphere_content{
      atmosphere.primitive.rho, {}, atmosphere.primitive.rho * atmosphere.primitive.eps};
  Tally resets(in.atmosphere_resets), heated(in.energy_repairs), slowed(in.speed_repairs), acausal(in.acausal_points);
  Tally too_dense(in.density_exits), cooled(in.temperature_exits), recomposed(in.composition_exits);

  in.patch.for_all([&](const auto& p) {
    // The other routines of this sweep are too light to hide their memory's delay.
    in.patch.prefetch();
    in.patch.prefetch();
    const Conserved<Batch> stored{in.dens(p), Tensors::load(in.scon, p), in.tau(p)};
    const Batch momentum = dot(stored.S, stored.S);
    const auto g = Tensors::load(in.metric, p);
    ADMBase::require_positive_definite("ADMBase::metric", g, p);
    // The atmosphere would hide these.
    require(is_finite(stored.D), p, "HydroRoe::dens is not finite");
    require(is_finite(momentum), p, "HydroRoe::scon is not finite");
    require(is_finite(stored.tau), p, "HydroRoe::tau is not finite");

    // Most of a grid is atmosphere, which needs no root and no inverse metric.
    const Batch root_g = sqrt(determinant(g)), per_root_g = 1.0 / root_g;
    if (!in.Y_e && !in.Bvec[0] && !any(p.active() && recover.is_dense(per_root_g * stored.D))) {
      store_primitives(in, p, atmosphere);
      store_conserved(in, p, root_g * atmosphere_content);
      resets.add(p, momentum > 0.0);
      return;
    }

    Composition composition;
    if (in.Y_e) {
      require(is_finite(in.dens_Y_e(p)), p, "HydroRoe::dens_Y_e is not finite");
      composition = {per_root_g * in.dens_Y_e(p), in.temperature(p)};
    }
    const Conserved<Batch> U = per_root_g * stored;
    const Sym<Batch> g_up = square(per_root_g) * cofactors(g);
    const Recovered found = in.Bvec[0]
                                ? recover.magnetised(U, Tensors::load(in.Bvec, p), g, g_up, p.active(), composition)
                                : recover(U, g_up, p.active(), composition);
    require(!found.failed && is_finite(found.press), p,
            "the equation of state gives no HydroBase::press for this fluid");

    store_primitives(in, p, found);

    // A repair changes only the conserved variables that it must.
    const Mask new_momentum = found.is_atmosphere || found.was_too_fast;
    const Mask new_energy = new_momentum || found.was_too_cold || found.was_too_hot || follows_density;
    if (any(new_energy)) {
      const auto repaired = root_g * conserved_at(in, p, Fluid<Batch>(found.primitive, found.press, g), g);
      store_conserved(in, p,
                      {select(found.is_atmosphere, repaired.D, stored.D), select(new_momentum, repaired.S, stored.S),
                       select(new_energy, repaired.tau, stored.tau)});
    }
    if (in.Y_e) {
      in.Y_e.store(p, found.Y_e);
      in.temperature.store(p, found.temperature);
      in.dens_Y_e.store(p, select(found.is_atmosphere || found.had_wrong_Y_e, in.dens(p) * found.Y_e, in.dens_Y_e(p)));
    }

    // Atmosphere that nothing has disturbed has no momentum, and does not count.
    resets.add(p, found.is_atmosphere && momentum > 0.0);
    heated.add(p, found.was_too_cold);
    slowed.add(p, found.was_too_fast);
    acausal.add(p, found.is_acausal);
    too_dense.add(p, found.has_wrong_density);
    cooled.add(p, found.was_too_hot);
    recomposed.add(p, found.had_wrong_Y_e);
  });
}

}  // namespace HydroRoe
