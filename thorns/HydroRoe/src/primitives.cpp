// Conversions between the primitive and the conserved grid functions.
#include "ADMBase.hpp"
#include "HydroRoe/bindings.hpp"
#include "recovery.hpp"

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
    const Fluid<Batch> fluid({primitive.rho, eps, primitive.v}, eos.pressure(primitive.rho, eps).value, g);
    require(is_vacuum || fluid.v2 < 1.0, p, "the initial HydroBase::vel is not below the speed of light");
    store_conserved(in, p, select(is_vacuum, {}, sqrt(determinant(g)) * fluid.conserved()));
  });
}

void recover_primitives(const RecoverPrimitives& in) {
  const auto& eos = in.context.service<HydroBase::EquationOfState>();
  const Recovery recover(eos, limits_of(in.params));
  const Mask follows_density(eos.is_barotropic());
  blackthorn::Int resets = 0, heated = 0, slowed = 0, acausal = 0;

  in.patch.for_all([&](const auto& p) {
    const Conserved<Batch> stored{in.dens(p), Tensors::load(in.scon, p), in.tau(p)};
    const Batch momentum = dot(stored.S, stored.S);
    const auto g = Tensors::load(in.metric, p);
    ADMBase::require_positive_definite("ADMBase::metric", g, p);
    // The atmosphere would hide these.
    require(is_finite(stored.D), p, "HydroRoe::dens is not finite");
    require(is_finite(momentum), p, "HydroRoe::scon is not finite");
    require(is_finite(stored.tau), p, "HydroRoe::tau is not finite");

    const Batch root_g = sqrt(determinant(g)), per_root_g = 1.0 / root_g;
    const Recovered found = recover(per_root_g * stored, square(per_root_g) * cofactors(g), p.active());
    require(!found.failed && is_finite(found.press), p,
            "the equation of state gives no HydroBase::press for this fluid");

    in.rho.store(p, found.primitive.rho);
    in.eps.store(p, found.primitive.eps);
    in.press.store(p, found.press);
    Tensors::store(in.vel, p, found.primitive.v);

    if (any(found.is_acausal)) acausal += p.count_where(found.is_acausal);

    // A repair changes only the conserved variables that it must.
    const Mask new_momentum = found.is_atmosphere || found.was_too_fast;
    const Mask new_energy = new_momentum || found.was_too_cold || follows_density;
    if (!any(new_energy)) return;
    const auto repaired = root_g * Fluid<Batch>(found.primitive, found.press, g).conserved();
    store_conserved(in, p,
                    {select(found.is_atmosphere, repaired.D, stored.D), select(new_momentum, repaired.S, stored.S),
                     select(new_energy, repaired.tau, stored.tau)});

    // Atmosphere that nothing has disturbed has no momentum, and does not count.
    resets += p.count_where(found.is_atmosphere && momentum > 0.0);
    heated += p.count_where(found.was_too_cold);
    slowed += p.count_where(found.was_too_fast);
  });

  in.atmosphere_resets.add(resets);
  in.energy_repairs.add(heated);
  in.speed_repairs.add(slowed);
  in.acausal_points.add(acausal);
}

}  // namespace HydroRoe
