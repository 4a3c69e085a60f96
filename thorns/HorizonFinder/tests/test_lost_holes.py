"""Evolutions in which a horizon or its refinement can lose its hole."""

import numpy as np
import pytest

MOVING_PUNCTURES = """
ActiveThorns = "CartGrid3D Time MoL RungeKutta Boundary Derivatives Regrid Interpolation ADMBase StaticConformal"
ActiveThorns = "TmunuBase BSSN AlgebraicSlicing GammaDriver PunctureData PunctureTracker HorizonFinder IOUtil"
driver::ghost_size = 3
Derivatives::order = 4
Derivatives::upwind = yes
Derivatives::dissipation = 0.1
MoL::ODE_Method = "RK4"
ADMBase::initial_data = "punctures"
ADMBase::evolution_method = "BSSN"
BSSN::variant = "AFA"
BSSN::conformal_factor = "W"
BSSN::ricci_scalar = "computed"
BSSN::unit_determinant = yes
ADMBase::initial_lapse = "pre-collapsed"
ADMBase::lapse_evolution_method = "1+log"
ADMBase::shift_evolution_method = "Gamma-driver"
"""
HEAD_ON = (
    MOVING_PUNCTURES
    + """
Cactus::cctk_itlast = 28
PunctureData::holes = 2
PunctureData::mass = [0.65, 0.35]
PunctureData::position_z = [0.7, -1.3]
grid::domain = "quadrant"
driver::global_nx = 18
driver::global_ny = 18
driver::global_nz = 30
grid::dxyz = 4
time::dtfac = 0.45 / 4
driver::max_refinement_levels = 6
driver::time_refinement_factors = "[1, 1, 1, 2, 4, 8]"
Regrid::num_centres = 1
Regrid::num_levels_1 = 6
Regrid::radius_1 = [0, 23, 15.5, 7.5, 3.5, 1.9]
Regrid::radius_x_1[5] = 0.9
Regrid::radius_y_1[5] = 0.9
PunctureTracker::track = [yes, yes]
PunctureTracker::initial_z = [0.7, -1.3]
HorizonFinder::find_every = 4
HorizonFinder::N_horizons = 3
HorizonFinder::puncture = [0, 1, -1]
HorizonFinder::origin_z[2] = 0.7
HorizonFinder::initial_radius[2] = 0.5
"""
)
# The hole moves by twice its radius between two searches.
BOOSTED = (
    MOVING_PUNCTURES
    + """
Cactus::cctk_itlast = 3
PunctureData::mass = [1]
PunctureData::momentum_z = [0.4]
grid::domain = "quadrant"
driver::global_nx = 14
driver::global_ny = 14
driver::global_nz = 22
grid::dxyz = 8
time::dtfac = 0.4
driver::max_refinement_levels = 6
Regrid::num_centres = 1
Regrid::num_levels_1 = 6
Regrid::radius_1 = [0, 24, 12, 7, 4, 2.5]
GammaDriver::eta = 0.5
PunctureTracker::track = [yes]
PunctureTracker::regrid_centre = [1]
HorizonFinder::find_every = 3
HorizonFinder::N_horizons = 3
HorizonFinder::puncture = [0, -1, -1]
HorizonFinder::initial_radius[2] = 0.6
"""
)
ORBIT = (
    MOVING_PUNCTURES
    + """
Cactus::cctk_itlast = 14
PunctureData::holes = 2
PunctureData::mass = [0.45, 0.45]
PunctureData::position_x = [1.2, -1.2]
PunctureData::momentum_y = [0.33, -0.33]
grid::domain = "bitant"
driver::global_nx = 26
driver::global_ny = 26
driver::global_nz = 16
grid::dxyz = 0.8
driver::max_refinement_levels = 4
driver::time_refinement_factors = "[1, 1, 2, 4]"
time::dtfac = 0.22
Regrid::num_centres = 2
Regrid::num_levels_1 = 4
Regrid::num_levels_2 = 4
Regrid::position_x_1 = 1.2
Regrid::position_x_2 = -1.2
Regrid::radius_1 = [0, 0, 0, 0.5]
Regrid::radius_2 = [0, 0, 0, 0.5]
PunctureTracker::track = [yes, yes]
PunctureTracker::initial_x = [1.2, -1.2]
PunctureTracker::regrid_centre = [1, 2]
GammaDriver::eta = 1
HorizonFinder::N_horizons = 2
HorizonFinder::l_max = 4
HorizonFinder::find_every = 2
HorizonFinder::puncture = [0, 1]
HorizonFinder::max_expansion = 1
"""
)
ON_POINTS = {"grid::avoid_origin": False, "driver::global_nx": 27, "driver::global_ny": 27, "driver::global_nz": 17}
TIME, Z, IRREDUCIBLE_MASS = 1, 4, 26


def rows(run, number):
    return np.loadtxt(run.directory / f"BH_diagnostics.ah{number}.gp", ndmin=2)


def warnings(run):
    return "\n".join(line for line in run.output.splitlines() if "warning" in line)


@pytest.mark.slow
def test_the_merged_hole_is_not_taken_for_one_of_its_parts(blackthorn):
    run = blackthorn.run(HEAD_ON)
    for number, mass in ((1, 0.65), (2, 0.35)):
        assert rows(run, number)[:, IRREDUCIBLE_MASS] == pytest.approx(mass + 0.65 * 0.35 / 4, rel=0.02)
        assert f"horizon {number} is lost at t = 10.8" in warnings(run)
    # A search that names no puncture goes on, and says what it now follows.
    assert rows(run, 3)[-1, IRREDUCIBLE_MASS] == pytest.approx(1, rel=0.02)
    assert warnings(run).count("horizon 3 also encloses horizon 2") == 1


def test_a_hole_that_has_outrun_its_horizon_is_found_again(blackthorn):
    run = blackthorn.run(BOOSTED)
    tracked = rows(run, 1)[-1]
    assert tracked[[TIME, Z, IRREDUCIBLE_MASS]] == pytest.approx([9.6, 1.77, 1.019], rel=0.01)
    for number in (2, 3):  # from a sphere about the whole grid, and from one that the hole has left
        assert rows(run, number)[-1, [TIME, Z, IRREDUCIBLE_MASS]] == pytest.approx(
            tracked[[TIME, Z, IRREDUCIBLE_MASS]], rel=1e-3
        )
    assert not warnings(run)


def test_dropping_the_only_level_with_a_radius_keeps_the_others(blackthorn):
    merger = {"merger_distance": 2.45, "merger_delay": 0.3, "levels_dropped": 1}
    run = blackthorn.run(
        ORBIT, {f"PunctureTracker::{name}": x for name, x in merger.items()} | {"Cactus::cctk_itlast": 4}
    )
    assert run.summary["levels"] == 3
    assert "its centre 2 is off" in warnings(run) and "horizon 2 is lost" in warnings(run)


def test_punctures_on_grid_points_keep_their_mass_with_the_factor_W(blackthorn):
    run = blackthorn.run(ORBIT, ON_POINTS)
    assert rows(run, 1)[-1, [TIME, IRREDUCIBLE_MASS]] == pytest.approx([2.464, 0.517], rel=0.01)
    assert not warnings(run)


@pytest.mark.parametrize(
    ("settings", "warned"),
    [
        ({}, [0, 1]),
        ({"PunctureData::position_x": "[1.2005, -1.25]"}, [0]),
        ({"PunctureData::position_y": "[0.005, -0.005]"}, []),
        ({f"ADMBase::{part}evolution_method": "static" for part in ("", "lapse_", "shift_")}, []),
    ],
)
def test_punctures_on_grid_points_get_a_warning_with_the_factor_phi(blackthorn, settings, warned):
    output = blackthorn.check(ORBIT, ON_POINTS | {"BSSN::conformal_factor": "phi"} | settings).output
    assert [n for n in (0, 1) if f"puncture {n} is on a grid point" in output] == warned
