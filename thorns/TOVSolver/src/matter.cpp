#include "matter.hpp"

#include <boost/math/tools/toms748_solve.hpp>

namespace TOVSolver {

using blackthorn::Batch;

// The surface is so thin that no polytrope which has one notices the difference from zero.
ColdCurve::ColdCurve(const HydroBase::EquationOfState& eos, double central_density)
    : eos_(eos), central_density_(central_density), surface_density_(1e-80 * central_density) {
  surface_log_enthalpy_ = log_enthalpy(surface_density_);
}

double ColdCurve::pressure(double rho) const { return rho > 0 ? eos_.pressure(rho, eps(rho)).value.get(0) : 0; }

double ColdCurve::eps(double rho) const { return rho > 0 ? eos_.cold_eps(Batch(rho)).get(0) : 0; }

double ColdCurve::log_enthalpy(double rho) const {
  const Batch cold = eos_.cold_eps(Batch(rho));
  return std::log1p((cold + eos_.pressure(rho, cold).value / rho).get(0)) - surface_log_enthalpy_;
}

double ColdCurve::density(double H) const {
  if (!(H > 0)) return 0;
  const auto excess = [&](double rho) { return log_enthalpy(rho) - H; };
  double high = central_density_, at_high = excess(high);
  if (!(at_high > 0)) return high;
  for (double low = high / 4; low > surface_density_; low /= 4) {
    const double at_low = excess(low);
    if (at_low <= 0) {
      namespace tools = boost::math::tools;
      std::uintmax_t steps = 100;
      const auto root = tools::toms748_solve(excess, low, high, at_low, at_high, tools::eps_tolerance<double>(), steps);
      return (root.first + root.second) / 2;
    }
    high = low;
    at_high = at_low;
  }
  return 0;
}

}  // namespace TOVSolver
