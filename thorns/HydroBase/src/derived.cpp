// What follows from the primitive variables and the metric.
#include "HydroBase/bindings.hpp"
#include "Tensors.hpp"

// T_μν = ρ h u_μ u_ν + p g_μν, as the normal observer sees it.
void HydroBase::add_matter_terms(const AddMatterTerms& in) {
  using namespace Tensors;
  in.patch.for_interior([&](const auto& p) {
    const auto g = load(in.metric, p);
    const auto v_up = load(in.vel, p);
    const auto v = dot(g, v_up);
    const auto press = in.press(p);
    const auto inertia = (in.rho(p) * (1.0 + in.eps(p)) + press) / (1.0 - dot(v, v_up));  // ρ h W²
    const auto S = inertia * v;

    in.eRho.add(p, inertia - press);
    add(in.momentum, p, S);
    add(in.stress, p, sym([&](auto i, auto j) { return S(i) * v(j) + press * g(i, j); }));
  });
}

void HydroBase::lorentz_factor(const LorentzFactor& in) {
  using namespace Tensors;
  in.patch.for_all([&](const auto& p) {
    const auto v = load(in.vel, p);
    in.w_lorentz.store(p, 1.0 / sqrt(1.0 - dot(v, dot(load(in.metric, p), v))));
  });
}
