#include "Derivatives.hpp"
#include "Transport.hpp"
#include "WaveToy/bindings.hpp"

void WaveToy::rates(const Rates& in) {
  Derivatives::with_order(in.context.service<Derivatives::Scheme>().order, [&]<int Order>() {
    const Derivatives::Stencil<Order> d(in.context.grid());
    in.patch.for_interior([&](auto p) {
      in.advance(in.phi, p, in.pi(p));
      in.advance(in.pi, p, d.laplacian(in.phi, p));
    });
  });
  in.context.service<Derivatives::Transport>().add(in, in.state, Derivatives::Transport::Shift());
}
