// The chosen solution, split into space and time.
#pragma once

#include <variant>

#include "Exact/bindings.hpp"
#include "Tensors.hpp"
#include "coordinates.hpp"
#include "dual.hpp"
#include "solutions.hpp"

namespace Exact {

using Tensors::Sym;
using Tensors::Vec;

struct Slice {
  double alpha;
  Vec<double> beta;  // β^i
  Sym<double> g, K;
};

// As the normal observer sees it.
struct Matter {
  double rho;
  Vec<double> S;
  Sym<double> stress;
};

using Solution = std::variant<PlaneWave, ExponentialWave, IsotropicSchwarzschild, KerrSchild, Kasner, Ripples>;

// context.service<Spacetime>()
class Spacetime {
 public:
  explicit Spacetime(const Parameters& params);

  Slice slice(double time, const Vec<double>& x) const;
  // From T_μν = G_μν / 8π.
  Matter matter(double time, const Vec<double>& x) const;

 private:
  template <class T> FourMetric<T> metric(const Four<T>& x) const;
  bool is_beyond_throat(const Four<double>& x) const;

  Solution solution_;
  Coordinates coordinates_;
};

// The unit vector along which a wave travels, after the turn by the Euler angles; zero for the other solutions.
Vec<double> wave_direction(const Parameters& params);

}  // namespace Exact
