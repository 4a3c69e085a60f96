#include "BSSN/bindings.hpp"
#include "BSSNEquations.hpp"
#include "Boundary.hpp"
#include "Workspace.hpp"

namespace BSSN {

void from_adm(const FromAdm& in) {
  const bool is_W = in.params.conformal_factor == "W";
  in.patch.for_each_point([&](auto p) {
    const Sym<double> g = load(in.metric, p), g_up = inverse(g), K = load(in.curv, p);
    const double exp_4phi = std::cbrt(determinant(g));
    in.cf.store(p, is_W ? 1 / std::sqrt(exp_4phi)
                        : 0.25 * std::log(in.inverse_psi4 ? exp_4phi * in.inverse_psi4(p) : exp_4phi));
    in.Ktrace.store(p, contract(g_up, K));
    store(in.gt, p, sym([&](auto i, auto j) { return g(i, j) / exp_4phi; }));
    store(in.At, p, 1 / exp_4phi * trace_free(K, g, g_up));
  });
}

void initial_connection(const InitialConnection& in) {
  Derivatives::Workspace d(in);
  const auto dgt = d.gradient(in.gt);
  d.for_interior([&](auto p) { store(in.Gamma, p, connection_of_metric(inverse(load(in.gt, p)), dgt(p))); });
}

void extend_connection(const ExtendConnection& in) {
  for (const blackthorn::MutableField& component : in.Gamma) Boundary::apply_flat(in.patch, component);
}

}  // namespace BSSN
