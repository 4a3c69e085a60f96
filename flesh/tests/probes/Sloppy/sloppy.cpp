#include <numbers>

#include "Derivatives.hpp"
#include "Sloppy/bindings.hpp"
#include "Speeds.hpp"

namespace Sloppy {

void announce_diffusion(const AnnounceDiffusion& in) {
  MoL::announce(in.context, {.name = "diffusion", .speed = 0, .diffusivity = in.params.diffusivity});
}

void start(const Start& in) {
  in.patch.for_each_point([&](auto p) {
    in.u.store(p, std::cos(2 * std::numbers::pi * p.coordinate(0) + in.params.phase));
    in.v.store(p, in.params.initial_v);
  });
}

void rates(const Rates& in) {
  const Derivatives::Stencil<2> narrow(in.context.grid());
  const Derivatives::Stencil<4> wide(in.context.grid());
  const bool is_wide = in.params.mistake == "wide stencil", advances_v = in.params.mistake != "not advanced";
  in.patch.for_interior([&](auto p) {
    in.advance(in.u, p, in.params.diffusivity * (is_wide ? wide.laplacian(in.u, p) : narrow.laplacian(in.u, p)));
    if (advances_v) in.advance(in.v, p, 1.0);
  });
}

void source(const Source& in) {
  in.patch.for_interior([&](auto p) { in.add_rate(in.v, p, 2.0); });
}

void make_copy(const MakeCopy& in) {
  in.patch.for_interior([&](auto p) { in.copy.store(p, 3.0 * in.u(p)); });
  in.in_all.add(in.patch.interior.size());
  in.in_iteration.add(in.patch.interior.size());
}

void difference(const Difference& in) {
  const Derivatives::Stencil<2> stencil(in.context.grid());
  in.patch.for_interior([&](auto p) { in.curvature.store(p, stencil.laplacian(in.copy, p)); });
}

}  // namespace Sloppy
