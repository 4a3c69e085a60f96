#include "ADMBase.hpp"
#include "BSSN/bindings.hpp"

namespace BSSN {

using namespace Tensors;

void restore_determinant(const RestoreDeterminant& in) {
  in.patch.for_all([&](auto p) {
    const auto gt = load(in.gt, p);
    store(in.gt, p, exp((-1.0 / 3) * log(determinant(gt))) * gt);
  });
}

void subtract_trace(const SubtractTrace& in) {
  in.patch.for_all([&](auto p) {
    const auto gt = load(in.gt, p), At = load(in.At, p);
    store(in.At, p, At - contract(cofactors(gt), At) / (3.0 * determinant(gt)) * gt);
  });
}

void check_metric(const CheckMetric& in) {
  in.patch.for_all([&](auto p) { ADMBase::require_positive_definite("the metric BSSN::gt", load(in.gt, p), p); });
}

}  // namespace BSSN
