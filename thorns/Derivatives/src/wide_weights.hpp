// A stencil that leans one point along β is the centred average of the two leaning ones, plus |β| times a multiple of
// the high difference δ^(order + 2) that Kreiss-Oliger dissipation also uses. So both terms cost one pass.
#pragma once

#include <array>

namespace Derivatives {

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
template <> struct WideWeights<8> {
  static constexpr std::array odd{1470.0 / 1680, -480.0 / 1680, 145.0 / 1680, -30.0 / 1680, 3.0 / 1680};
  static constexpr std::array high{-252.0, 210.0, -120.0, 45.0, -10.0, 1.0};
  static constexpr double lean = 1.0 / 560;
};

}  // namespace Derivatives
