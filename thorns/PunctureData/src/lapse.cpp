// Initial lapses from the closed-form part of the conformal factor.
#include "holes.hpp"
#include "spectral.hpp"

namespace PunctureData {

void check_lapse(const CheckLapse& in) {
  if (in.params.initial_data != "punctures")
    in.context.reject("ADMBase::initial_lapse", "this lapse needs ADMBase::initial_data = \"punctures\"");
}

void puncture_lapse(const PunctureLapse& in) {
  const auto* solution = in.context.find_service<SpectralSolution>();
  const std::vector<Hole> holes = solution != nullptr ? solution->holes : holes_of(in.params);
  const bool is_brownsville = in.params.initial_lapse == "Brownsville";
  in.patch.for_each_point([&](const blackthorn::ScalarPoint& p) {
    const double psi = Background(holes, position(p), in.params.smallest_radius).psi;
    const double power = std::pow(psi, in.params.lapse_exponent);
    in.alp.store(p, is_brownsville ? 2 / (1 + power) : power);
  });
}

}  // namespace PunctureData
