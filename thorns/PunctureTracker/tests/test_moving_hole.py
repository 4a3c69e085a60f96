"""A boosted puncture on a refined grid, with its boxes and its horizon."""

import numpy as np
import pytest

HOLE = """
ActiveThorns = "CartGrid3D Time MoL RungeKutta Boundary Derivatives ADMBase StaticConformal TmunuBase"
ActiveThorns = "BSSN AlgebraicSlicing GammaDriver PunctureData"
ActiveThorns = "Regrid Interpolation PunctureTracker HorizonFinder ADMConstraints IOUtil IOScalar IOHDF5"
Cactus::cctk_itlast = 60
grid::domain = "bitant"
driver::global_nx = 38
driver::global_ny = 38
driver::global_nz = 22
driver::ghost_size = 3
driver::max_refinement_levels = 4
driver::time_refinement_factors = "[1, 1, 2, 4]"
grid::dxyz = 0.8
time::dtfac = 0.25
MoL::ODE_Method = "RK4"
Derivatives::order = 4
Derivatives::upwind = yes
Derivatives::dissipation = 0.1

ADMBase::initial_data = "punctures"
PunctureData::position_x[0] = -0.8
PunctureData::momentum_x[0] = 0.5
ADMBase::evolution_method = "BSSN"
BSSN::variant = "AFA"
BSSN::conformal_factor = "W"
BSSN::ricci_scalar = "computed"
BSSN::unit_determinant = yes
ADMBase::initial_lapse = "pre-collapsed"
ADMBase::lapse_evolution_method = "1+log"
ADMBase::shift_evolution_method = "Gamma-driver"

Regrid::num_centres = 1
Regrid::num_levels_1 = 4
Regrid::position_x_1 = -0.8
Regrid::radius_1 = [-1, 6, 3, 1.4]
PunctureTracker::track[0] = yes
PunctureTracker::initial_x[0] = -0.8
PunctureTracker::regrid_centre[0] = 1
HorizonFinder::puncture[0] = 0
HorizonFinder::find_every = 4
"""


@pytest.mark.slow
def test_the_tracker_the_boxes_and_the_finder_follow_a_boosted_hole(blackthorn):
    run = blackthorn.run(HOLE)
    assert "warning" not in run.output
    x, y, z = np.loadtxt(run.directory / "puncturetracker-pt_loc..asc")[::4, 22::10].T
    horizon = np.loadtxt(run.directory / "BH_diagnostics.ah1.gp")
    assert x[-1] - x[0] > 2  # further than the finest box reached at the start
    assert np.abs(y).max() < 0.005 and not z.any()
    assert np.all(np.abs(horizon[:, 2] - x) < 0.25 * horizon[:, 7])
    assert horizon[:, 26] == pytest.approx(horizon[0, 26], rel=0.01)


def test_a_hole_too_small_for_level_0_is_found_and_left_out_of_the_constraints_on_all_levels(blackthorn):
    settings = {
        "Cactus::cctk_itlast": 0,
        "IOScalar::outScalar_every": 1,
        "IOScalar::outScalar_vars": "ADMConstraints::ham ADMBase::horizon_mask",
        "IOScalar::outScalar_reductions": "norm_inf sum",
        "ADMConstraints::exclude_horizons": True,
    }
    run = blackthorn.run(HOLE, settings)
    radius = np.loadtxt(run.directory / "BH_diagnostics.ah1.gp")[7]
    assert 2 * run.last("horizon_mask.sum") * 0.8**3 == pytest.approx(4 / 3 * np.pi * radius**3, rel=0.1)
    whole = blackthorn.run(HOLE, settings | {"ADMConstraints::exclude_horizons": False})
    assert 0 < run.last("ham.norm_inf") < 0.1 * whole.last("ham.norm_inf")
