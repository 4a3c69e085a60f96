#include "Derivatives.hpp"
#include "Speeds.hpp"
#include "Transport.hpp"
#include "WaveToy/bindings.hpp"

void WaveToy::announce_speed(const AnnounceSpeed& in) {
  const auto& scheme = in.context.service<Derivatives::Scheme>();
  MoL::announce(in.context, {.name = "scalar waves", .order = scheme.order, .dissipation = scheme.dissipation});
}

void WaveToy::rates(const Rates& in) {
  Derivatives::with_order<8>(in.context.service<Derivatives::Scheme>().order, [&]<int Order>() {
    const Derivatives::Stencil<Order> d(in.context.grid());
    in.patch.for_interior([&](auto p) {
      in.advance(in.phi, p, in.pi(p));
      in.advance(in.pi, p, d.laplacian(in.phi, p));
    });
  });
  in.context.service<Derivatives::Transport>().add(in, in.state, Derivatives::Transport::Shift());
}
