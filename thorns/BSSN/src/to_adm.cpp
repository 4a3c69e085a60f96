#include "conformal_factor.hpp"

namespace BSSN {

void metric_to_adm(const MetricToAdm& in) {
  with_variable(in.params, [&]<class Variable>(Variable) {
    in.patch.for_all([&](auto p) { store(in.metric, p, 1.0 / Variable::exp_minus_4phi(in, p) * load(in.gt, p)); });
  });
}

void curvature_to_adm(const CurvatureToAdm& in) {
  with_variable(in.params, [&]<class Variable>(Variable) {
    in.patch.for_all([&](auto p) {
      store(in.curv, p,
            1.0 / Variable::exp_minus_4phi(in, p) * (load(in.At, p) + (1.0 / 3) * in.Ktrace(p) * load(in.gt, p)));
    });
  });
}

}  // namespace BSSN
