#include "ADMBase.hpp"
#include "BSSN/bindings.hpp"

namespace BSSN {

using namespace Tensors;

namespace {

// d^(−1/3). One stage leaves d so near 1 that five terms of the series are exact.
blackthorn::Batch inverse_cube_root(const blackthorn::Batch& d, const blackthorn::Point& p) {
  const blackthorn::Batch e = d - 1.0;
  const blackthorn::Batch series = 1.0 + e * (-1.0 / 3 + e * (2.0 / 9 + e * (-14.0 / 81 + e * (35.0 / 243))));
  const blackthorn::Mask is_near = abs(e) < blackthorn::Batch(5e-4);
  if (!any(!is_near && p.active())) [[likely]]
    return series;
  return select(is_near, series, exp((-1.0 / 3) * log(d)));
}

}  // namespace

void restore_determinant(const RestoreDeterminant& in) {
  in.patch.for_all([&](auto p) {
    const auto gt = load(in.gt, p);
    store(in.gt, p, inverse_cube_root(determinant(gt), p) * gt);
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
