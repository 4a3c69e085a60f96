// A spectral basis for all of space, in the coordinates of Ansorg, Brügmann and Tichy (Phys. Rev. D 70, 064011).
//
// Prolate spheroidal coordinates (X, R, φ) have their foci at z = ±1, and are compactified by A = tanh(X/2) and
// cos R = 2B / (1 + B²). The distance from a focus is smooth in them. The functions are polynomials in A and B that
// vanish at infinity, times 1, cos φ, sin φ, cos 2φ and so on. The Laplacian separates, so they can be combined such
// that ∫ ∇f · ∇g d³x is 1 for f = g and 0 otherwise. Galerkin's matrix for −∇² is then the identity.
#pragma once

// GCC 12 warns about its own AVX-512 header.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wuninitialized"
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
#include <Eigen/Core>
#pragma GCC diagnostic pop

#include <array>
#include <vector>

namespace PunctureData {

class Basis {
 public:
  // One column for each azimuthal function, and one row for each pair of the others.
  using Coefficients = Eigen::MatrixXd;
  // One value for each node of the quadrature.
  using Values = Eigen::ArrayXd;

  // This many polynomials in A and in B, and a quarter as many multiples of φ.
  explicit Basis(int polynomials);

  const std::array<Values, 3>& positions() const { return positions_; }
  double integral(const Values& f) const { return (volumes_ * f).sum(); }

  Coefficients zero() const;
  Values values(const Coefficients& u) const { return values(u, *this); }
  // At the nodes of another basis.
  Values values(const Coefficients& u, const Basis& other) const;
  // The factor of each azimuthal function (a column) where 2A − 1 and B each take these values. A varies fastest.
  Eigen::MatrixXd amplitudes(const Coefficients& u, const Eigen::ArrayXd& points) const;

  // Improves u towards the solution of −∇²u + c u = f, for c ≥ 0, until the residual has fallen by `reduction`.
  void solve(const Values& c, const Values& f, double reduction, Coefficients& u) const;

 private:
  struct Coordinate;
  // The combinations of the polynomials in one coordinate, for one multiple of φ, that make ∇² diagonal.
  struct Modes {
    Eigen::MatrixXd combinations, at_nodes;
    Eigen::VectorXd stiffness, norm;
  };
  // All that belongs to one multiple of φ.
  struct Order {
    Modes radial, polar;
    Eigen::MatrixXd scale;
  };

  Modes modes_of(const Coordinate& coordinate, int m) const;
  Eigen::MatrixXd azimuthal_at(const Eigen::ArrayXd& angles) const;
  // ∫ f g d³x for each function g.
  Coefficients project(const Values& f) const;

  int polynomials_, azimuthal_functions_;
  Eigen::ArrayXd nodes_, weights_, angles_;
  std::vector<Order> orders_;
  std::array<Values, 3> positions_;
  Values volumes_;
};

}  // namespace PunctureData
