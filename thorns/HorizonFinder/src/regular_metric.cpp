#include "HorizonFinder/bindings.hpp"
#include "Tensors.hpp"

void HorizonFinder::regularize(const Regularize& in) {
  using namespace Tensors;
  in.patch.for_all([&](const blackthorn::Point& p) {
    const auto g = load(in.metric, p);
    const blackthorn::Batch W2 = 1.0 / cbrt(determinant(g));
    in.conformal_factor.store(p, sqrt(W2));
    store(in.regular_metric, p, W2 * g);
    store(in.regular_curv, p, W2 * load(in.curv, p));
  });
}
