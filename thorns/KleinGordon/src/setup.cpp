// Checks of the parameters, and the initial waves.
#include <fmt/format.h>

#include <blackthorn/levels.hpp>
#include <complex>
#include <numbers>

#include "KleinGordon/bindings.hpp"
#include "equations.hpp"

void KleinGordon::check_parameters(const CheckParameters& in) {
  const Parameters& params = in.params;
  if (params.evolution_method == "MacCormack" && params.boundary == "radiative")
    in.context.reject("KleinGordon::boundary", "a radiative boundary needs KleinGordon::evolution_method = \"MoL\"");
  if (params.evolution_method == "MacCormack" && in.context.levels().is_refined())
    in.context.reject(
        "KleinGordon::evolution_method",
        "MacCormack's scheme does not run on a refined grid: set KleinGordon::evolution_method = \"MoL\"");

  const blackthorn::Grid& grid = in.context.grid();
  if (params.evolution_method == "MacCormack" && grid.is_rotated(1))
    in.context.reject("KleinGordon::evolution_method",
                      "MacCormack's scheme sweeps along x before y, and so lacks the symmetry of grid::rotation = 90: "
                      "set KleinGordon::evolution_method = \"MoL\", or grid::rotation = 180");
  // Each sweep takes half a step along one axis.
  if (params.evolution_method == "MacCormack" && in.context.time_step() > 2 * grid.smallest_spacing())
    in.context.warn("Time::dtfac", "in flat space MacCormack's scheme is beyond its Courant limit, Δt/Δx = 2");
  const blackthorn::Levels& levels = in.context.levels();
  for (int level = 0; params.correct_truncation && params.evolution_method != "static" && level < levels.max_count();
       ++level) {
    if (levels.time_step(level) <= 0.5 * levels.grid(level).smallest_spacing()) continue;
    in.context.warn("KleinGordon::correct_truncation",
                    level == 0
                        ? "in flat space it is unstable for time::dtfac above 0.5"
                        : fmt::format("in flat space it is unstable for Δt/Δx above 0.5, as on level {}", level));
    break;
  }

  if (params.initial_field != "plane wave" && params.initial_field != "wave packet") return;
  for (int axis = 0; axis < 3; ++axis) {
    const std::string parameter = fmt::format("KleinGordon::wave_vector[{}]", axis);
    const double k = params.wave_vector[axis];
    const bool is_reversed = grid.is_reflected(axis) || (axis < 2 && grid.is_rotated(0));
    if (is_reversed && k != 0)
      in.context.reject(parameter, fmt::format("a wave that moves along {} lacks the grid's symmetry", "xyz"[axis]));
    const double period = grid.interior().extent(axis) * grid.axes[axis].spacing;
    const double waves = k * period / (2 * std::numbers::pi);
    if (params.initial_field == "plane wave" && grid.is_periodic(axis) && std::abs(waves - std::round(waves)) > 1e-6)
      in.context.reject(parameter, fmt::format("the grid's period of {:g} holds {:g} wavelengths, not a whole number",
                                               period, std::abs(waves)));
    if (params.initial_field == "wave packet" && grid.is_periodic(axis) &&
        std::exp(-Tensors::square(period / 2 / params.width)) > 1e-4)
      in.context.warn("KleinGordon::width",
                      fmt::format("the packet does not fit the grid's period of {:g} along {}", period, "xyz"[axis]));
  }
}

void KleinGordon::initial_wave(const InitialWave& in) {
  using namespace Tensors;
  using namespace std::complex_literals;
  const Parameters& params = in.params;
  const double amplitude = params.initial_field == "zero" ? 0 : params.amplitude;
  const double falloff = params.initial_field == "wave packet" ? 1 / square(params.width) : 0;
  const Vec<double> k{params.wave_vector};
  const double frequency = std::sqrt(square(params.mass) + dot(k, k));

  in.patch.for_each_point([&](const blackthorn::ScalarPoint& p) {
    const Vec<double> x = position(p), shift = load_shift(in.shift, p);
    const std::complex<double> phi = amplitude * std::exp(-falloff * dot(x, x) - 1i * dot(k, x));
    const auto gradient = vec([&](auto i) { return (-2 * falloff * x(i) - 1i * k(i)) * phi; });
    const std::complex<double> along_shift = sum([&](auto i) { return shift(i) * gradient(i); });
    const std::complex<double> pi =
        std::sqrt(determinant(load(in.metric, p))) / in.alp(p) * (1i * frequency * phi - along_shift);

    store(in.field, p, std::array{phi.real(), phi.imag()});
    store(in.field_momentum, p, std::array{pi.real(), pi.imag()});
    store(in.gradient_re, p, vec([&](auto i) { return gradient(i).real(); }));
    store(in.gradient_im, p, vec([&](auto i) { return gradient(i).imag(); }));
  });
}
