#include <numbers>

#include "Geometry.hpp"
#include "WeylScalars/bindings.hpp"

namespace WeylScalars {
namespace {

using namespace Tensors;
using blackthorn::Batch;

struct Triad {
  Vec<Batch> r, theta, phi;
};

// The coordinate directions about the origin, made orthonormal in the order φ, r, θ.
// On the z axis they are the limit from φ = 0, and at the origin r is along z.
Triad spherical_triad(const Vec<Batch>& x, const Sym<Batch>& g) {
  const Batch zero(0.0), one(1.0);
  const blackthorn::Mask on_axis = x(0) == zero && x(1) == zero;
  const Vec<Batch> outwards{{x(0), x(1), select(on_axis && x(2) == zero, one, x(2))}};
  const Vec<Batch> eastwards{{-x(1), select(on_axis, one, x(0)), zero}};
  const Vec<Batch> southwards{{eastwards(1) * outwards(2), -eastwards(0) * outwards(2), -square(x(0)) - square(x(1))}};

  const auto unit = [&](const Vec<Batch>& v) { return 1.0 / sqrt(dot(v, dot(g, v))) * v; };
  const auto without = [&](const Vec<Batch>& v, const Vec<Batch>& e) { return v - dot(v, dot(g, e)) * e; };
  const Vec<Batch> phi = unit(eastwards), r = unit(without(outwards, phi));
  return {r, unit(without(without(southwards, phi), r)), phi};
}

}  // namespace

// Ψ₄ = W_ij m̄^i m̄^j with m = (e_θ + i e_φ) / √2, from the equations of Gauss and Codazzi:
// W_ij = −(R_ij + K K_ij − K_ik K^k_j − 4π S_ij) + e_r^k (D_k K_ij − D_(i K_j)k), up to terms along γ_ij and e_r.
void find_psi4(const FindPsi4& in) {
  const StaticConformal::AnyStencil stencil(in);
  const double sign = in.params.reverse_sign ? -1 : 1;
  in.patch.for_interior([&](const blackthorn::Point& p) {
    const StaticConformal::Geometry space(stencil, in.metric, p);
    const Triad e = spherical_triad(position(p), space.g);
    const Sym<Batch> K = load(in.curv, p);
    const Mat<Batch> K_mixed = dot(space.g_up, K);
    const Vec<Sym<Batch>> DK = space.covariant_gradient(in.curv);

    Sym<Batch> electric = space.ricci() + contract(space.g_up, K) * K -
                          sym([&](auto i, auto j) { return sum([&](auto k) { return K(i, k) * K_mixed(k, j); }); });
    if (in.eSxx) electric = electric - 4 * std::numbers::pi * load(in.stress, p);
    const Sym<Batch> W = sym([&](auto i, auto j) {
      return sum([&](auto k) { return e.r(k) * (DK(k)(i, j) - 0.5 * (DK(i)(j, k) + DK(j)(i, k))); }) - electric(i, j);
    });

    in.Psi4r.store(p, sign * 0.5 * (dot(e.theta, dot(W, e.theta)) - dot(e.phi, dot(W, e.phi))));
    in.Psi4i.store(p, -sign * dot(e.theta, dot(W, e.phi)));
  });
}

}  // namespace WeylScalars
