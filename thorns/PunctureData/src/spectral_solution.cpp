#include "spectral_solution.hpp"

#include <algorithm>
#include <numbers>
#include <tuple>

namespace PunctureData {
namespace {

constexpr int stencil_width = 6, stencil_margin = stencil_width / 2;

// Lagrange's interpolation on the table's mesh.
struct Stencil {
  int first;
  std::array<double, stencil_width> weights{};

  Stencil(double coordinate, int cells) {
    const double place = std::acos(std::clamp(coordinate, -1.0, 1.0)) / std::numbers::pi * cells;
    const int cell = std::min(static_cast<int>(place), cells - 1);
    first = cell + 1;
    const double offset = place + stencil_margin - first;
    constexpr std::array<double, stencil_width> denominators{-120, 24, -12, 12, -24, 120};
    for (int n = 0; n < stencil_width; ++n) {
      weights[n] = 1 / denominators[n];
      for (int other = 0; other < stencil_width; ++other)
        if (other != n) weights[n] *= offset - other;
    }
  }
};

int mesh_points(int cells) { return cells + 1 + 2 * stencil_margin; }

Vec<double> normalised(const Vec<double>& v) { return (1 / length(v)) * v; }

}  // namespace

Frame::Frame(const std::vector<Hole>& holes) {
  // A single hole's other focus is empty, and about as far away as the hole is large.
  const Hole& hole = holes[0];
  const double size = std::max({hole.mass, length(hole.momentum), std::sqrt(length(hole.spin))});
  const Vec<double> other = holes.size() == 2 ? holes[1].position : hole.position - Vec<double>{{0, 0, size}};
  centre = 0.5 * (hole.position + other);
  unit = length(hole.position - other) / 2;
  const Vec<double> z = normalised(hole.position - other);
  const Vec<double> x = normalised(cross(std::abs(z(2)) < 0.5 ? Vec<double>{{0, 0, 1}} : Vec<double>{{0, 1, 0}}, z));
  axes = {{x, cross(z, x), z}};
}

Vec<double> Frame::to_local(const Vec<double>& x) const {
  return vec([&](int i) { return dot(axes(i), x - centre) / unit; });
}

Vec<double> Frame::to_global(const Vec<double>& local) const {
  return centre + unit * sum([&](int i) { return local(i) * axes(i); });
}

// Beyond its ends the mesh turns back, so every stencil is centred.
std::vector<double> Table::mesh(int cells) {
  std::vector<double> points(mesh_points(cells));
  for (int n = 0; n < mesh_points(cells); ++n) points[n] = std::cos(std::numbers::pi * (n - stencil_margin) / cells);
  return points;
}

Table::Table(int cells, int functions, const double* amplitudes)
    : cells_(cells), functions_(functions), stride_((functions / blackthorn::lanes + 1) * blackthorn::lanes) {
  const std::size_t points = square(mesh_points(cells));
  amplitudes_.resize(points * stride_);
  for (std::size_t point = 0; point < points; ++point)
    for (int n = 0; n < functions; ++n) amplitudes_[point * stride_ + n] = amplitudes[n * points + point];
}

double Table::at(const Vec<double>& local) const {
  const double rho2 = square(local(0)) + square(local(1)), rho = std::sqrt(rho2);
  const double r_first = std::sqrt(rho2 + square(local(2) - 1)), r_second = std::sqrt(rho2 + square(local(2) + 1));
  const double cosh_X = (r_first + r_second) / 2, cos_R = local(2) / cosh_X;
  // Near the axis the smaller of these cancels, but their product is ρ.
  double sinh_X = std::sqrt(std::max(0.0, square(cosh_X) - 1)), sin_R = std::sqrt(std::max(0.0, 1 - square(cos_R)));
  if (sinh_X > sin_R)
    sin_R = rho / sinh_X;
  else if (sin_R > 0)
    sinh_X = rho / sin_R;
  const Stencil radial(2 * sinh_X / (cosh_X + 1) - 1, cells_), polar(cos_R / (1 + sin_R), cells_);

  const double cos_phi = rho > 0 ? local(0) / rho : 1, sin_phi = rho > 0 ? local(1) / rho : 0;
  double cosine = 1, sine = 0, u = 0;
  for (int first = 0; first < functions_; first += blackthorn::lanes) {
    using blackthorn::Batch;
    Batch total(0.0);
    for (int j = 0; j < stencil_width; ++j) {
      const std::size_t start = static_cast<std::size_t>(polar.first + j) * mesh_points(cells_) + radial.first;
      Batch row(0.0);
      for (int i = 0; i < stencil_width; ++i)
        row += radial.weights[i] * Batch::load_unaligned(&amplitudes_[(start + i) * stride_ + first]);
      total += polar.weights[j] * row;
    }
    std::array<double, blackthorn::lanes> amplitudes{};
    total.store_unaligned(amplitudes.data());
    for (int n = first; n < std::min(functions_, first + blackthorn::lanes); ++n) {
      const bool is_new_order = n % 2 == 1;
      if (is_new_order)
        std::tie(cosine, sine) = std::pair(cosine * cos_phi - sine * sin_phi, sine * cos_phi + cosine * sin_phi);
      u += amplitudes[n - first] * (n == 0 || is_new_order ? cosine : sine);
    }
  }
  return u;
}

}  // namespace PunctureData
