read fdOrder = 4, epsDiss = 0.0, conformalMethod = 0
let order = fdOrder
let dissipation = epsDiss + Dissipation::strength
include punctures.inc

read harmonicN = 2, harmonicF = 1.0, shiftGammaCoeff = 0.0, betaDriver = 0.0
read evolveA = 0, evolveB = 1, advectLapse = 1, advectShift = 1
# The older names win unless they are negative.
read LapseACoeff = -1.0, ShiftBCoeff = -1.0, LapseAdvectionCoeff = -1.0, ShiftAdvectionCoeff = -1.0
let has_A = if(LapseACoeff < 0, evolveA, LapseACoeff) != 0
let has_B = if(ShiftBCoeff < 0, evolveB, ShiftBCoeff) != 0
let advects_shift = if(ShiftAdvectionCoeff < 0, advectShift, ShiftAdvectionCoeff) != 0
let shift_stays = shiftGammaCoeff == 0
read rhs_boundary_condition = "scalar" | "NewRad", my_rhs_boundary_condition = "default" | "none" | "static" | "radiative" | "NewRad"
read my_boundary_condition = "default" | "none" | "Minkowski"
let is_radiative = rhs_boundary_condition == "NewRad" || one_of(my_rhs_boundary_condition, "radiative", "NewRad")

when is_used
  set BSSN::conformal_factor = if(conformalMethod == 0, "phi", "W")
  only my_initial_data = "default" | "ADMBase": the initial data is ADMBase's
  only addMatter = 1: matter always curves the spacetime

  # McLachlan evolves the gauge whatever ADMBase's methods for it are.
  set ADMBase::lapse_evolution_method = if(harmonicN == 1, "1+log", "bona-masso")
  set AlgebraicSlicing::N = harmonicF
  set AlgebraicSlicing::advect_lapse = if(LapseAdvectionCoeff < 0, advectLapse, LapseAdvectionCoeff) != 0
  when !one_of(harmonicN, 1, 2)
    refuse harmonicN: the slicing can be 1+log, with 1, or harmonic, with 2
  when has_A
    warn evolveA: the lapse is driven by K itself, which is the same if A starts as K and alphaDriver is 0
  near alphaDriver = 0.0: the lapse is not driven towards 1
  near minimumLapse = 0.0 | -1.0: the lapse has no floor

  only shiftFormulation = 0, harmonicShift = 0: the shift follows a Gamma-driver
  set ADMBase::shift_evolution_method = if(shift_stays, "static", "Gamma-driver")
  when all(shift_stays, advects_shift, !one_of(ADMBase::initial_shift, "zero", "none", "tov"))
    warn shiftGammaCoeff: the shift keeps its initial values, and is not advected
  when !shift_stays
    set GammaDriver::mu = shiftGammaCoeff
    set GammaDriver::eta = if(has_B, betaDriver, betaDriver * shiftGammaCoeff)
    set GammaDriver::advect_shift = advects_shift
    when has_B
      set GammaDriver::form = "B field"
      group ML_dtshift -> GammaDriver: B1=Bx B2=By B3=Bz
      when !one_of(ADMBase::initial_dtshift, "zero", "none")
        warn ADMBase::initial_dtshift: the field B starts at zero
    read useSpatialBetaDriver = 0, spatialBetaDriverRadius = 1.0e12
    when useSpatialBetaDriver != 0
      set GammaDriver::eta_profile = "inverse distance"
      set GammaDriver::eta_radius = spatialBetaDriverRadius
    only shiftAlphaPower = 0.0: the Gamma-driver does not depend on the lapse
    near useSpatialShiftGammaCoeff = 0: shiftGammaCoeff is the same everywhere
    near fixAdvectionTerms = 0: the advection terms are the usual ones

  for group in log_confac metric Gamma trace_curv curv lapse dtlapse shift dtshift
    read ML_{group}_bound = "none" | "skip" | "flat" | "static" | "radiative" | "scalar" | "newrad"
    when !one_of(ML_{group}_bound, "none", "skip") && ML_{group}_bound != ML_metric_bound
      warn ML_{group}_bound: every variable has the metric's boundary condition
  when CartGrid3D::has_boundary
    set Boundary::condition = if(ML_metric_bound == "flat", "flat",
      ... is_radiative || one_of(ML_metric_bound, "radiative", "newrad"), "radiative", "static")
  when CartGrid3D::has_boundary && (my_boundary_condition == "Minkowski" || ML_metric_bound == "scalar")
    warn {thorn}: the outer boundary keeps its initial values, and is not set to constants

  group ML_log_confac -> BSSN: phi=cf
  group ML_metric -> BSSN: gt11=gtxx gt12=gtxy gt13=gtxz gt22=gtyy gt23=gtyz gt33=gtzz
  group ML_curv -> BSSN: At11=Atxx At12=Atxy At13=Atxz At22=Atyy At23=Atyz At33=Atzz
  group ML_Gamma -> BSSN: Xt1=Gammax Xt2=Gammay Xt3=Gammaz
  group ML_trace_curv -> ADMBase: trK=Ktrace
  group ML_lapse -> ADMBase: alpha=alp
  group ML_shift -> ADMBase: beta1=betax beta2=betay beta3=betaz
  group ML_Ham -> ADMConstraints: H=ham
  group ML_mom -> ADMConstraints: M1=momx M2=momy M3=momz

drop spatialShiftGammaCoeffRadius initial_boundary_condition my_initial_boundary_condition
drop rhs_evaluation calculate_ADMBase_variables_at dt_lapse_shift_method apply_dissipation
include kranc.inc
