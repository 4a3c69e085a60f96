#include "projection.hpp"

#include "spin_harmonics.hpp"

namespace Multipole {

Projection::Projection(const std::vector<Interpolation::Direction>& rule, int spin_weight, int l_max) {
  std::vector<double> rings;
  for (const auto& node : rule) {
    if (rings.empty() || rings.back() != node.theta) rings.push_back(node.theta);
    ring_of_.push_back(rings.size() - 1);
  }
  for (int m = -l_max; m <= l_max; ++m) {
    Order order{m, std::max(std::abs(m), std::abs(spin_weight))};
    for (const auto& node : rule) order.waves.push_back(std::polar(node.weight, -m * node.phi));
    for (int l = order.lowest_l; l <= l_max; ++l) {
      std::vector<double>& polar = order.polar.emplace_back();
      for (const double theta : rings) polar.push_back(polar_harmonic(spin_weight, l, m, theta));
    }
    orders_.push_back(std::move(order));
  }
}

std::vector<Mode> Projection::operator()(std::span<const Complex> values) const {
  std::vector<Mode> modes;
  for (const Order& order : orders_) {
    std::vector<Complex> integrals(ring_of_.back() + 1);
    for (std::size_t n = 0; n < values.size(); ++n) integrals[ring_of_[n]] += values[n] * order.waves[n];
    for (int l = order.lowest_l; const std::vector<double>& polar : order.polar) {
      Complex coefficient = 0;
      for (std::size_t ring = 0; ring < polar.size(); ++ring) coefficient += polar[ring] * integrals[ring];
      modes.push_back({l++, order.m, coefficient});
    }
  }
  return modes;
}

}  // namespace Multipole
