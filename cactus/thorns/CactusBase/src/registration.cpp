// MoL's aliased functions. The thorn CactusMoL acts on what they collect.
#include <fmt/format.h>

#include "CactusRegistered.hpp"
#include "aliased.hpp"
#include "runtime.hpp"

namespace CactusBase {

namespace {

Registered& registered() { return runtime().context().state<Registered>(); }

int refuse_registration(const std::string& cause) {
  runtime().context().reject("", cause);
  return -1;
}

}  // namespace

int MoLRegisterEvolved(int variable, int rate) {
  if (CCTK_IsThornActive("CactusMoL") == 0)
    return refuse_registration("a Cactus thorn registers variables with MoL: add CactusMoL to ActiveThorns");
  for (const int index : {variable, rate}) {
    const Variables::Variable* found = runtime().variables.variable(index);
    if (found == nullptr)
      return refuse_registration(fmt::format("MoLRegisterEvolved got the index {}, which no variable has", index));
    if (!found->is_grid_function() || found->is_integer || !found->has_storage)
      return refuse_registration(
          fmt::format("MoL takes only real grid functions with STORAGE, and {} is none", found->full_name));
  }
  if (MoLQueryEvolvedRHS(variable) < 0) registered().evolved.push_back({{variable}, {rate}});
  return 0;
}

int MoLRegisterEvolvedGroup(int group, int rates) {
  if (CCTK_NumVarsInGroupI(group) < 0 || CCTK_NumVarsInGroupI(group) != CCTK_NumVarsInGroupI(rates))
    return refuse_registration("MoLRegisterEvolvedGroup needs two groups of the same size");
  int status = 0;
  for (int n = 0; n < CCTK_NumVarsInGroupI(group); ++n)
    status = std::min(status, MoLRegisterEvolved(CCTK_FirstVarIndexI(group) + n, CCTK_FirstVarIndexI(rates) + n));
  return status;
}

int MoLRegisterConstrained(int variable) {
  if (CCTK_GroupTypeFromVarI(variable) == CCTK_GF && CCTK_ActiveTimeLevelsVI(nullptr, variable) > 1)
    registered().constrained.push_back({variable});
  return CCTK_VarTypeI(variable) < 0 ? -1 : 0;
}

int MoLRegisterConstrainedGroup(int group) {
  for (int n = 0; n < CCTK_NumVarsInGroupI(group); ++n) MoLRegisterConstrained(CCTK_FirstVarIndexI(group) + n);
  return CCTK_NumVarsInGroupI(group) < 0 ? -1 : 0;
}

// No stage disturbs what is not evolved, so only the step's start needs care.
int MoLRegisterSaveAndRestore(int variable) { return MoLRegisterConstrained(variable); }
int MoLRegisterSaveAndRestoreGroup(int group) { return MoLRegisterConstrainedGroup(group); }

int MoLQueryEvolvedRHS(int variable) {
  for (const Registered::Evolved& pair : registered().evolved)
    if (pair.variable.id == variable) return pair.rate.id;
  return -1;
}

}  // namespace CactusBase
