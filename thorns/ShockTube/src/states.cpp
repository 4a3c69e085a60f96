#include <numbers>
#include <string>

#include "EquationOfState.hpp"
#include "ShockTube/bindings.hpp"
#include "Tensors.hpp"

namespace ShockTube {
namespace {

using blackthorn::Batch;
using Tensors::Vec;

struct State {
  const char* side;
  double rho, press, vel, tangential_vel;
};

std::array<State, 2> states(const Parameters& params) {
  return {{{"left", params.left_rho, params.left_press, params.left_vel, params.left_tangential_vel},
           {"right", params.right_rho, params.right_press, params.right_vel, params.right_tangential_vel}}};
}

struct Frame {
  Vec<double> normal, tangent;
};

Frame frame(const Parameters& params) {
  constexpr double third = std::numbers::inv_sqrt3, half = 1 / std::numbers::sqrt2;
  if (params.direction == "x") return {{1, 0, 0}, {0, 1, 0}};
  if (params.direction == "y") return {{0, 1, 0}, {0, 0, 1}};
  if (params.direction == "z") return {{0, 0, 1}, {1, 0, 0}};
  return {{third, third, third}, {half, -half, 0}};
}

}  // namespace

void check_states(const CheckStates& in) {
  const auto* eos = in.context.find_service<HydroBase::EquationOfState>();
  if (eos && eos->is_barotropic())
    in.context.warn("HydroBase::equation_of_state",
                    "the density sets the pressure, so ShockTube::left_press and right_press have no effect");

  for (const State& state : states(in.params)) {
    const std::string name = std::string("ShockTube::") + state.side;
    if (const double speed = std::hypot(state.vel, state.tangential_vel); speed >= 1)
      in.context.reject(name + "_tangential_vel", "with " + name + "_vel it makes a speed of " + std::to_string(speed) +
                                                      ", which is not below the speed of light");
  }
}

void set_states(const SetStates& in) {
  const auto& eos = in.context.service<HydroBase::EquationOfState>();
  const auto both = states(in.params);
  const Frame axes = frame(in.params);
  // Points on the plane, as on a diagonal, go to the right however their distance is rounded.
  const double plane = in.params.position - 1e-9 * in.context.grid().smallest_spacing();

  in.patch.for_all([&](const auto& p) {
    const auto is_left = Tensors::sum([&](auto i) { return axes.normal(i) * p.coordinate(i); }) < plane;
    const auto chosen = [&](double State::*part) {
      return select(is_left, Batch(both[0].*part), Batch(both[1].*part));
    };
    const Batch rho = chosen(&State::rho), zero(0.0);
    const Batch eps = eos.is_barotropic() ? eos.cold_eps(rho) : eos.eps_at_pressure(rho, chosen(&State::press));

    in.rho.store(p, rho);
    in.eps.store(p, select(rho > zero, eps, zero));
    in.press.store(p, select(rho > zero, eos.pressure(rho, eps).value, zero));
    Tensors::store(in.vel, p, Tensors::vec([&](auto i) {
                     return chosen(&State::vel) * axes.normal(i) + chosen(&State::tangential_vel) * axes.tangent(i);
                   }));
  });
}

}  // namespace ShockTube
