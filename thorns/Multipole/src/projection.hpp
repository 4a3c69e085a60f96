// The modes of a function on the sphere, from tables of the harmonics: first along each ring, then across the rings.
#pragma once

#include <complex>

#include "Interpolation.hpp"

namespace Multipole {

using Complex = std::complex<double>;

struct Mode {
  int l, m;
  Complex coefficient;
};

class Projection {
 public:
  Projection(const std::vector<Interpolation::Direction>& rule, int spin_weight, int l_max);
  // From the values at the rule's nodes.
  std::vector<Mode> operator()(std::span<const Complex> values) const;

 private:
  struct Order {
    int m, lowest_l;
    std::vector<Complex> waves{};              // exp(−imφ) at each node, with its weight
    std::vector<std::vector<double>> polar{};  // ₛY_lm(θ, 0) on each ring, for each l
  };

  std::vector<std::size_t> ring_of_;  // of each node
  std::vector<Order> orders_;
};

}  // namespace Multipole
