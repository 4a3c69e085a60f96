# What every BSSN code of the Toolkit does. The including file defines order and dissipation.
for method in evolution_method lapse_evolution_method shift_evolution_method
  extends ADMBase::{method} = "{thorn}"
for method in dtlapse_evolution_method dtshift_evolution_method
  extends ADMBase::{method} = "{thorn}"
let is_used = ADMBase::evolution_method == "{thorn}"
when is_used
  set ADMBase::evolution_method = "BSSN"
  set BSSN::variant = "AFA"
  set BSSN::ricci_scalar = "computed"
  set Derivatives::order = order
  set Derivatives::upwind = yes
  activate MoL
  when dissipation > 0
    set Derivatives::dissipation = dissipation
