#include "BSSN/bindings.hpp"
#include "BSSNConformalFactor.hpp"

namespace BSSN {

void metric_to_adm(const MetricToAdm& in) {
  with_variable(in.params, [&]<class Variable>(Variable) {
    in.patch.for_all([&](auto p) { store(in.metric, p, 1.0 / Variable::exp_minus_4phi(in, p) * load(in.gt, p)); });
  });
}

void conformal_W_to_adm(const ConformalWToAdm& in) {
  with_variable(in.params, [&]<class Variable>(Variable) {
    in.patch.for_all([&](auto p) { in.conformal_W.store(p, Variable::exp_minus_2phi(in, p)); });
  });
}

void curvature_to_adm(const CurvatureToAdm& in) {
  with_variable(in.params, [&]<class Variable>(Variable) {
    in.patch.for_all([&](auto p) { store(in.curv, p, physical_curvature<Variable>(in, p, in.Ktrace(p))); });
  });
}

}  // namespace BSSN
