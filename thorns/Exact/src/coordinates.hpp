// The map from the grid's coordinates x^μ to a solution's own X^a: a shift of origin, a warp, a drift, a boost and a
// turn.
#pragma once

#include "solutions.hpp"

namespace Exact {

using Three = std::array<double, 3>;
using Matrix = Four<Four<double>>;

inline Matrix times(const Matrix& A, const Matrix& B) {
  Matrix C{};
  for (int a = 0; a < 4; ++a)
    for (int b = 0; b < 4; ++b)
      for (int c = 0; c < 4; ++c) C[a][b] += A[a][c] * B[c][b];
  return C;
}

// To axes that are turned about z, then about their x, and then about their z.
inline Matrix rotation(const Three& angles) {
  const auto turn = [](int from, int to, double angle) {
    Matrix R = symmetric<double>([](int a, int b) { return a == b ? 1.0 : 0.0; });
    R[from][from] = R[to][to] = std::cos(angle);
    R[from][to] = std::sin(angle);
    R[to][from] = -std::sin(angle);
    return R;
  };
  return times(turn(1, 2, angles[2]), times(turn(2, 3, angles[1]), turn(1, 2, angles[0])));
}

class Coordinates {
 public:
  Coordinates(const Four<double>& origin, double warp, const Three& velocity, const Three& drift, const Three& angles)
      : origin_(origin),
        warp_(warp),
        is_translation_(warp == 0 && velocity == Three{} && drift == Three{} && angles == Three{}) {
    const Four<double> v{0, velocity[0], velocity[1], velocity[2]};
    const double W = 1 / std::sqrt(1 - phase(v, v));
    const Matrix lorentz = symmetric<double>([&](int a, int b) {
      if (a == 0) return b == 0 ? W : -W * v[b];
      return eta(a, b) + W * W / (1 + W) * v[a] * v[b];
    });
    const Matrix galilei{{{1, 0, 0, 0}, {drift[0], 1, 0, 0}, {drift[1], 0, 1, 0}, {drift[2], 0, 0, 1}}};
    linear_ = times(rotation(angles), times(lorentz, galilei));
  }

  template <class T> struct Image {
    Four<T> X{};
    Four<Four<T>> jacobian{};  // jacobian[mu][a] is ∂X^a / ∂x^μ
  };

  template <class T> Image<T> image(Four<T> x) const {
    using std::cos, std::sin;
    for (int mu = 0; mu < 4; ++mu) x[mu] = x[mu] - origin_[mu];
    Image<T> result;
    if (is_translation_) {
      result.X = x;
      for (int a = 0; a < 4; ++a) result.jacobian[a][a] = 1;
      return result;
    }
    for (int b = 0; b < 4; ++b) {
      // The warp leaves the origin in its place.
      const T angle = phase(wave_vectors[b], x), warped = x[b] + warp_ * sin(angle), slope = warp_ * cos(angle);
      for (int a = 0; a < 4; ++a) {
        result.X[a] = result.X[a] + linear_[a][b] * warped;
        for (int mu = 0; mu < 4; ++mu)
          result.jacobian[mu][a] =
              result.jacobian[mu][a] + linear_[a][b] * ((mu == b ? 1.0 : 0.0) + wave_vectors[b][mu] * slope);
      }
    }
    return result;
  }

  // g_μν from the solution's G_ab.
  template <class T> FourMetric<T> pull_back(const FourMetric<T>& G, const Four<Four<T>>& jacobian) const {
    if (is_translation_) return G;
    Four<Four<T>> half{};
    for (int mu = 0; mu < 4; ++mu)
      for (int b = 0; b < 4; ++b) half[mu][b] = product(jacobian[mu], G[b]);
    return symmetric<T>([&](int mu, int nu) { return product(half[mu], jacobian[nu]); });
  }

 private:
  // Arbitrary, and unlike each other.
  static constexpr Four<Four<double>> wave_vectors{
      {{0.4, 0.7, -0.5, 0.6}, {0.6, 0.3, 1.0, 0.5}, {-0.5, 0.6, 0.4, 0.9}, {0.7, 0.8, -0.6, 0.3}}};

  template <class T> static T product(const Four<T>& u, const Four<T>& v) {
    T total;
    for (int a = 0; a < 4; ++a) total = total + u[a] * v[a];
    return total;
  }

  Four<double> origin_;
  double warp_;
  bool is_translation_;
  Matrix linear_{};
};

}  // namespace Exact
