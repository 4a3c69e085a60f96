#include "Tensors.hpp"
#include "TmunuBase/bindings.hpp"

// T_μν = ρ n_μ n_ν + S_μ n_ν + n_μ S_ν + S_μν, with n_μ = (−α, 0).
void TmunuBase::assemble_tensor(const AssembleTensor& in) {
  using namespace Tensors;
  using blackthorn::Batch;
  in.patch.for_interior([&](const auto& p) {
    const Batch alpha = in.alp(p);
    const Batch rho = in.eRho ? in.eRho(p) : Batch(0.0);
    const auto beta = in.betax ? load(in.shift, p) : Vec<Batch>{};
    const auto S = in.eSx ? load(in.momentum, p) : Vec<Batch>{};
    const auto stress = in.eSxx ? load(in.stress, p) : Sym<Batch>{};

    const auto T_ti = dot(stress, beta) - alpha * S;
    in.eTtt.store(p, alpha * (alpha * rho - dot(beta, S)) + dot(beta, T_ti));
    store(in.stress_energy_vector, p, T_ti);
    store(in.stress_energy_tensor, p, stress);
  });
}
