"""Centres that follow maxima whose places are known."""

import numpy as np
import pytest

BASE = """
ActiveThorns = "CartGrid3D Time MoL ICN Boundary Derivatives Interpolation Regrid MaximumTracker IOUtil IOASCII IOHDF5"
driver::ghost_size = 2
Regrid::num_centres = 1
MaximumTracker::regrid_centre[0] = 1
IOASCII::out0D_every = 1
IOASCII::out0D_vars = "Regrid::positions"
"""
PULSE = (
    BASE
    + """
ActiveThorns = "WaveToy"
Cactus::cctk_itlast = 0
driver::global_nsize = 24
grid::dxyz = 0.2
WaveToy::initial_data = "pulse"
MaximumTracker::variable = "WaveToy::phi"
MaximumTracker::search_radius[0] = 1.2
Regrid::position_x_1 = 0.9
Regrid::position_y_1 = -0.5
"""
)
# The lapse is √(1 − A sin 2π(x − t)).
WAVE = (
    BASE
    + """
ActiveThorns = "ADMBase StaticConformal TmunuBase Exact"
Cactus::cctk_itlast = 12
driver::global_nx = 36
driver::global_ny = 8
driver::global_nz = 8
driver::periodic = yes
grid::dxyz = 1.0 / 32
time::timestep_method = "given"
time::timestep = 0.1
ADMBase::initial_data = "exact"
ADMBase::initial_lapse = "exact"
ADMBase::lapse_evolution_method = "exact"
Exact::solution = "gauge wave"
MaximumTracker::variable = "ADMBase::alp"
MaximumTracker::search_radius[0] = 0.3
Regrid::position_x_1 = -0.2
"""
)


def track(run, axis):
    table = np.loadtxt(next(run.directory.glob(f"position_{axis}.*asc")))
    return table[table[:, 5] == 0, 12]


def test_a_centre_climbs_a_peak_with_part_of_its_cube_outside_the_grid(blackthorn):
    run = blackthorn.run(PULSE, {"Regrid::position_z_1": 1.1})
    assert [track(run, axis)[0] for axis in "xyz"] == pytest.approx([0, 0, 0], abs=0.012)


def test_a_centre_stays_on_a_symmetry_plane(blackthorn):
    run = blackthorn.run(PULSE, {"grid::domain": "bitant"})
    assert track(run, "z")[0] == 0
    assert track(run, "x")[0] == pytest.approx(0, abs=0.012)


def test_a_centre_stays_where_there_is_no_maximum(blackthorn):
    run = blackthorn.run(PULSE, {"WaveToy::amplitude": 0, "Cactus::cctk_itlast": 2})
    assert list(track(run, "x")) == [0.9] * 3
    assert run.output.count("centre 1 has no maximum of WaveToy::phi to follow") == 1


def test_a_centre_rides_a_crest_across_the_periodic_face_and_a_recovery(blackthorn):
    whole = blackthorn.run(WAVE)
    assert track(whole, "x") == pytest.approx(-0.25 + 0.1 * np.arange(13), abs=0.003)
    settings = {"IO::out_dir": "parts", "IO::checkpoint_on_terminate": True, "IO::recover": "autoprobe"}
    blackthorn.run(WAVE, settings | {"Cactus::cctk_itlast": 5})
    assert blackthorn.run(WAVE, settings, ranks=2).numbers() == whole.numbers()


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"MaximumTracker::variable": "WaveToy::state"}, "must name one grid function"),
        ({"MaximumTracker::search_radius[0]": 0}, "set MaximumTracker::search_radius[0]"),
        ({"MaximumTracker::regrid_centre[0]": 2}, "there is no centre 2"),
        ({"MaximumTracker::regrid_centre[1]": 1}, "two maxima move centre 1"),
    ],
)
def test_bad_input(blackthorn, settings, cause):
    assert cause in blackthorn.refuses(PULSE, settings)
