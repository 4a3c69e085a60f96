#include <blackthorn/driver.hpp>
#include <numbers>

#include "ProbeBurgers/bindings.hpp"

namespace ProbeBurgers {

namespace {

// Each value travels at its own speed. The iteration converges well before a shock forms.
double exact_speed(double x, double t) {
  double u = 1;
  for (int n = 0; n < 60; ++n) u = 1 + 0.1 * std::sin(2 * std::numbers::pi * (x - u * t));
  return u;
}

}  // namespace

void start(const Start& in) {
  in.patch.for_each_point([&](auto p) {
    in.speed.store(p, exact_speed(p.coordinate(0), 0));
    in.elapsed.store(p, 0.0);
  });
}

void find_flux(const FindFlux& in) {
  in.patch.for_all([&](auto p) { in.flux.store(p, 0.5 * in.speed(p) * in.speed(p)); });
}

void rates(const Rates& in) {
  const double spacing = in.context.grid().axes[0].spacing;
  in.patch.for_interior([&](auto p) {
    const auto across = [&](int n) { return in.flux(p.shifted(0, n)) - in.flux(p.shifted(0, -n)); };
    in.advance(in.speed, p, (across(2) - 8.0 * across(1)) / (12 * spacing));
  });
}

void add_time(const AddTime& in) {
  const double step = in.context.iteration() > 0 ? in.context.time_step() : 0;
  in.patch.for_all([&](auto p) { in.elapsed.store(p, in.elapsed(p) + step); });
}

void compare(const Compare& in) {
  in.patch.for_each_point(
      [&](auto p) { in.error.store(p, in.speed(p) - exact_speed(p.coordinate(0), in.context.time())); });
}

void add_up(const AddUp& in) { in.total = in.context.integrate(in.speed); }

void overwrite(const Overwrite& in) { in.context.driver().write(in.elapsed, blackthorn::Region::all); }

void announce_step(const AnnounceStep& in) { in.context.info("a step starts"); }

}  // namespace ProbeBurgers
