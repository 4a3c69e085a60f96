#include <numbers>

#include "Derivatives.hpp"
#include "NewThorn/bindings.hpp"
#include "Speeds.hpp"

namespace NewThorn {

void initial_data(const InitialData& in) {
  const double wave_number = 2 * std::numbers::pi / in.params.wavelength;
  in.patch.for_each_point([&](auto p) { in.u.store(p, std::sin(wave_number * p.coordinate(0))); });
}

void announce_diffusion(const AnnounceDiffusion& in) {
  MoL::announce(in.context, {.name = "NewThorn's equation", .speed = 0, .diffusivity = in.params.diffusivity});
}

// ∂_t u = D ∇²u
void rates(const Rates& in) {
  const Derivatives::Stencil<2> stencil(in.context.grid());
  in.patch.for_interior([&](auto p) { in.advance(in.u, p, in.params.diffusivity * stencil.laplacian(in.u, p)); });
}

}  // namespace NewThorn
