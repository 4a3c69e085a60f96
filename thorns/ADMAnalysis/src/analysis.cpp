#include "ADMAnalysis/bindings.hpp"
#include "Tensors.hpp"

namespace ADMAnalysis {

using namespace Tensors;

void find_trace(const FindTrace& in) {
  in.patch.for_all([&](auto p) { in.trK.store(p, contract(inverse(load(in.metric, p)), load(in.curv, p))); });
}

void find_determinant(const FindDeterminant& in) {
  in.patch.for_all([&](auto p) { in.detg.store(p, determinant(load(in.metric, p))); });
}

void find_radial_metric(const FindRadialMetric& in) {
  in.patch.for_all([&](auto p) {
    const auto g = load(in.metric, p);
    const auto x = position(p);
    const auto r2 = dot(x, x);
    // The origin has no radial direction, and gets the mean over all of them.
    const auto mean = sum([&](auto i) { return g(i, i); }) / 3.0;
    const auto grr = select(r2 > 0.0, dot(dot(g, x), x) / r2, mean);
    in.grr.store(p, grr);
    in.conformal_grr.store(p, in.inverse_psi4 ? grr * in.inverse_psi4(p) : grr);
  });
}

}  // namespace ADMAnalysis
