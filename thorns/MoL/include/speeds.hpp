// What limits the time step. Evolution and gauge thorns announce their signals, and MoL checks each level's step.
#pragma once

#include <blackthorn/context.hpp>
#include <string>
#include <vector>

namespace MoL {

enum class Differences : std::uint8_t {
  second_derivatives,  // centred, in a wave equation: ∂_t² u = speed² ∇²u
  first_derivatives,   // centred, in a first-order system
  upwind_fluxes,       // a finite-volume scheme, which is of first order at shocks and extrema
};

// The fastest solutions of some evolved equations, in coordinates and far from any source.
struct Signal {
  std::string name;  // for messages: "the lapse's waves"
  double speed = 1;
  Differences differences = Differences::second_derivatives;
  int order = 2;           // of centred differences: 2, 4, 6 or 8
  double dissipation = 0;  // the Kreiss-Oliger strength, as in Derivatives
  double mass = 0;         // ω² = speed² k² + mass²
  double damping = 0;      // η in ∂_t u = −η u
  double diffusivity = 0;  // D in ∂_t u = D ∇²u
  // Strong fields may slow it to the speed of light or less, so a finer level is refused only beyond that limit.
  bool slows_in_strong_fields = false;
};

struct Signals {
  std::vector<Signal> list;
};

// Call this in MoL_Register.
inline void announce(blackthorn::Context& context, Signal signal) {
  context.state<Signals>().list.push_back(std::move(signal));
}

// context.service<MoL::StepLimits>(), for a thorn whose speeds depend on its data and that checks them itself.
class StepLimits {
 public:
  // The largest Δt at which the run's integrator amplifies no mode of the signal on this grid; it may be infinite.
  // It takes about a millisecond.
  virtual double largest_step(const Signal& signal, const blackthorn::Grid& grid) const = 0;

 protected:
  ~StepLimits() = default;
};

}  // namespace MoL
