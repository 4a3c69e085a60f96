#include "CactusTmunu/bindings.hpp"

namespace CactusTmunu {

void clear_share(const ClearShare& in) {
  in.patch.for_all([&](auto p) {
    in.eTtt.store(p, 0.0);
    for (const OutputField& component : in.stress_energy_vector) component.store(p, 0.0);
    for (const OutputField& component : in.stress_energy_tensor) component.store(p, 0.0);
  });
}

// With n^a = (1, −β^i) / α: ρ = T_ab n^a n^b and S_i = −T_ai n^a.
void project_share(const ProjectShare& in) {
  constexpr int symmetric[3][3] = {{0, 1, 2}, {1, 3, 4}, {2, 4, 5}};
  in.patch.for_interior([&](auto p) {
    const auto beta = [&](int i) { return in.betax ? in.shift[i](p) : Batch(0.0); };
    const Batch alpha = in.alp(p);
    Batch energy = in.eTtt(p);
    for (int i = 0; i < 3; ++i) {
      Batch flux = in.stress_energy_vector[i](p);
      for (int j = 0; j < 3; ++j) flux -= beta(j) * in.stress_energy_tensor[symmetric[i][j]](p);
      energy -= beta(i) * (flux + in.stress_energy_vector[i](p));
      in.momentum_share[i].store(p, -flux / alpha);
    }
    in.energy_share.store(p, energy / (alpha * alpha));
  });
}

void add_share(const AddShare& in) {
  in.patch.for_interior([&](auto p) {
    in.eRho.add(p, in.energy_share(p));
    for (int i = 0; i < 3; ++i) in.momentum[i].add(p, in.momentum_share[i](p));
    for (int n = 0; n < 6; ++n) in.stress[n].add(p, in.stress_energy_tensor[n](p));
  });
}

}  // namespace CactusTmunu
