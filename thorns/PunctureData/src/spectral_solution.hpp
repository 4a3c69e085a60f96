// The spectral solver's result, in a form that is quick to evaluate anywhere.
#pragma once

#include <stdexcept>
#include <string>

#include "holes.hpp"

namespace PunctureData {

// Cartesian coordinates in which the foci are at z = ±1. The first hole is at z = 1.
struct Frame {
  Vec<double> centre;
  Mat<double> axes;
  double unit;

  explicit Frame(const std::vector<Hole>& holes);
  Vec<double> to_local(const Vec<double>& x) const;
  Vec<double> to_global(const Vec<double>& local) const;
};

// The factors of 1, cos φ, sin φ, cos 2φ, ... in u, on a mesh that is uniform in arccos(2A − 1) and arccos B.
// Interpolating there takes 36 terms for each function, where the series has a thousand or more.
class Table {
 public:
  // The values of 2A − 1 and of B on a mesh of so many cells.
  static std::vector<double> mesh(int cells);
  // `amplitudes` holds each function on the whole mesh in turn, with A varying fastest.
  Table(int cells, int functions, const double* amplitudes);
  double at(const Vec<double>& local) const;

 private:
  int cells_, functions_, stride_;
  std::vector<double> amplitudes_;
};

struct SpectralSolution {
  std::vector<Hole> holes;  // with their bare masses
  std::vector<double> puncture_masses;
  double adm_mass;
  int polynomials;
  double change;  // from the resolution before, relative, in ψ and in the masses
  Frame frame;
  Table table;

  double u(const Vec<double>& x) const { return table.at(frame.to_local(x)); }
};

// Data that the solver cannot give, with the parameter to blame.
struct Unsolvable : std::runtime_error {
  Unsolvable(std::string parameter, const std::string& cause)
      : std::runtime_error(cause), parameter(std::move(parameter)) {}
  std::string parameter;
};

// For one hole, or two at different places. It throws Unsolvable.
SpectralSolution solve_spectrally(const std::vector<Hole>& holes, double tolerance);

}  // namespace PunctureData
