#include "ADMBase/bindings.hpp"
#include "Tensors.hpp"

namespace ADMBase {

using namespace Tensors;

void flat_space(const FlatSpace& in) {
  in.patch.for_all([&](auto p) {
    store(in.metric, p, sym(delta));
    store(in.curv, p, Sym<double>{});
  });
}

void unit_lapse(const UnitLapse& in) {
  in.patch.for_all([&](auto p) { in.alp.store(p, 1.0); });
}

void pre_collapsed_lapse(const PreCollapsedLapse& in) {
  in.patch.for_each_point([&](auto p) { in.alp.store(p, std::pow(determinant(load(in.metric, p)), -1.0 / 6)); });
}

void zero_shift(const ZeroShift& in) {
  in.patch.for_all([&](auto p) { store(in.shift, p, Vec<double>{}); });
}

}  // namespace ADMBase
