// A stencil that leans one point along β is the centred average of the two leaning ones, plus |β| times a multiple of
// the high difference δ^(order + 2) that Kreiss-Oliger dissipation also uses. So both terms cost one pass.
#include "Transport.hpp"

#include "Derivatives/bindings.hpp"

namespace Derivatives {

namespace {

using blackthorn::Batch;
using blackthorn::EvolvedField;
using blackthorn::StageArguments;
using Tensors::sum;
using Tensors::vec;

// odd: the weights of f(n) − f(−n) in the average of the leaning stencils.
// high: those of f(0) and f(n) + f(−n) in ±δ^(order + 2), with the sign that damps.
// lean: that difference's share in a leaning stencil.
template <int Order> struct WideWeights;
template <> struct WideWeights<2> {
  static constexpr std::array odd{1.0, -1.0 / 4};
  static constexpr std::array high{-6.0, 4.0, -1.0};
  static constexpr double lean = 1.0 / 4;
};
template <> struct WideWeights<4> {
  static constexpr std::array odd{21.0 / 24, -6.0 / 24, 1.0 / 24};
  static constexpr std::array high{-20.0, 15.0, -6.0, 1.0};
  static constexpr double lean = 1.0 / 24;
};
template <> struct WideWeights<6> {
  static constexpr std::array odd{104.0 / 120, -32.0 / 120, 8.0 / 120, -1.0 / 120};
  static constexpr std::array high{-70.0, 56.0, -28.0, 8.0, -1.0};
  static constexpr double lean = 1.0 / 120;
};

template <int Order> class TransportOfOrder final : public Transport {
 public:
  explicit TransportOfOrder(const Parameters& params) : upwind_(params.upwind), dissipation_(params.dissipation) {}

  void add(const StageArguments& in, std::span<const EvolvedField> fields, const Shift& shift) const override {
    const bool has_shift = static_cast<bool>(shift[0]);
    if (has_shift && upwind_) {
      add_wide<true>(in, fields, shift);
      return;
    }
    if (has_shift) add_centred(in, fields, shift);
    if (dissipation_ > 0) add_wide<false>(in, fields, shift);
  }

 private:
  using W = WideWeights<Order>;
  static constexpr int reach = Order / 2 + 1;

  static void add_centred(const StageArguments& in, std::span<const EvolvedField> fields, const Shift& shift) {
    const Stencil<Order> d(in.context.grid());
    in.patch.for_interior([&](auto p) {
      const auto beta = Tensors::load(shift, p);
      for (const EvolvedField& f : fields) in.add_rate(f, p, dot(beta, d.gradient(f, p)));
    });
  }

  template <bool Advects>
  void add_wide(const StageArguments in, std::span<const EvolvedField> fields, const Shift shift) const {
    const auto& axes = in.patch.grid->axes;
    const auto scale = vec([&](auto i) { return Batch(W::odd[0] / axes[i].spacing); });
    const auto damping = vec([&](auto i) { return Batch(dissipation_ / (1 << 2 * reach) / axes[i].spacing); });
    // One field at a time, so that its rows stay in the nearest cache.
    for (const EvolvedField f : fields)
      in.patch.for_interior([&](auto p) {
        const Batch centre = W::high[0] * f(p);
        const auto along = [&](auto i) {
          const auto ahead = [&](int n) { return f(p.shifted(i, n)); };
          Batch high = centre;
#pragma GCC unroll 4
          for (int n = 1; n <= reach; ++n) high += W::high[n] * (ahead(n) + ahead(-n));
          if constexpr (!Advects) return damping(i) * high;
          const Batch odd = sum_to<reach>([&](int n) { return W::odd[n - 1] / W::odd[0] * (ahead(n) - ahead(-n)); });
          const Batch beta = shift[i](p) * scale(i);
          return beta * odd + (W::lean / W::odd[0] * abs(beta) + damping(i)) * high;
        };
        in.add_rate(f, p, sum(along));
      });
  }

  bool upwind_;
  double dissipation_;
};

}  // namespace

void provide_transport(const ProvideTransport& in) {
  with_order(in.params.order,
             [&]<int Order>() { in.context.provide<Transport>(std::make_shared<TransportOfOrder<Order>>(in.params)); });
}

}  // namespace Derivatives
