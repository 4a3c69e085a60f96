"""tools/waveform on coarse mergers that are not in the examples' frame or numbering. Each takes two minutes."""

import json

import h5py
import numpy as np
import pytest
from blackthorn_waveform.__main__ import main

pytestmark = pytest.mark.slow

MERGER = """
ActiveThorns = "CartGrid3D Time MoL RungeKutta Boundary Derivatives Regrid Interpolation ADMBase StaticConformal
                TmunuBase BSSN AlgebraicSlicing GammaDriver PunctureData PunctureTracker HorizonFinder WeylScalars
                Multipole IOUtil NaNChecker"
Cactus::terminate = "time"
grid::dxyz = 4
time::dtfac = 0.45 / 4
driver::ghost_size = 3
driver::max_refinement_levels = 7
driver::time_refinement_factors = "[1, 1, 1, 2, 4, 8, 16]"
Regrid::num_centres = 3
Regrid::num_levels_2 = 7
Regrid::num_levels_3 = 5
Regrid::radius_3 = [0, 31, 19.5, 7.5, 3.5]

ADMBase::initial_data = "punctures"
ADMBase::initial_lapse = "pre-collapsed"
ADMBase::evolution_method = "BSSN"
ADMBase::lapse_evolution_method = "1+log"
ADMBase::shift_evolution_method = "Gamma-driver"
BSSN::variant = "AFA"
BSSN::conformal_factor = "W"
BSSN::ricci_scalar = "computed"
BSSN::unit_determinant = yes
Derivatives::order = 4
Derivatives::upwind = yes
Derivatives::dissipation = 0.1
MoL::ODE_Method = "RK4"

PunctureData::holes = 2
PunctureTracker::track = [yes, yes]
PunctureTracker::regrid_centre = [1, 2]
PunctureTracker::merger_distance = 0.2
HorizonFinder::N_horizons = 3
HorizonFinder::l_max = 10
HorizonFinder::second_puncture[2] = 1
"""


def layout(first, second, mirror):
    """The holes' places on the x axis, and the axis across which the grid is reflected."""
    places = {name: f"[{first}, {second}]" for name in ("PunctureData::position_x", "PunctureTracker::initial_x")}
    sizes = {f"driver::global_n{axis}": 22 if axis == mirror else 38 for axis in "xyz"}
    centres = {"Regrid::position_x_1": first, "Regrid::position_x_2": second}
    return places | sizes | centres | {f"grid::reflect[{'xyz'.index(mirror)}]": True}


UNEQUAL = layout(1.08, -1.92, "z") | {
    "Cactus::cctk_final_time": 96,
    "PunctureData::target_mass": "[0.64, 0.36]",
    "PunctureData::momentum_y": "[0.245, -0.245]",
    "Regrid::num_levels_1": 6,
    "Regrid::radius_1": "[0, 0, 0, 0, 0, 1.0]",
    "Regrid::radius_2": "[0, 0, 0, 0, 0, 0.8, 0.45]",
    "GammaDriver::eta": 1,
    "HorizonFinder::find_every": 4,
    "Multipole::ntheta": 12,
    "Multipole::radius": "[16]",
}
TILTED = layout(1.17, -1.17, "y") | {
    "Cactus::cctk_final_time": 86,
    "PunctureData::mass": "[0.453, 0.453]",
    "PunctureData::momentum_z": "[0.333, -0.333]",
    "Regrid::num_levels_1": 7,
    "Regrid::radius_1": "[0, 0, 0, 0, 0, 1.2, 0.5]",
    "Regrid::radius_2": "[0, 0, 0, 0, 0, 1.2, 0.5]",
    "PunctureTracker::levels_dropped": 1,
    "HorizonFinder::find_every": 8,
    "HorizonFinder::puncture": "[0, 1, 0]",
    "Multipole::l_max": 4,
    "Multipole::radius": "[19]",
}


def report_of(run, *options):
    assert main([str(run.directory), *options]) == 0
    return json.loads((run.directory / "waveform/report.json").read_text())


def test_the_default_modes_give_no_recoil(blackthorn):
    report = report_of(blackthorn.run(MERGER, UNEQUAL | {"HorizonFinder::puncture": "[0, 1, 0]"}, threads=2))
    assert report["recoil_velocity"] is None and report["recoil_km_per_s"] is None
    assert any("the recoil is not known" in warning for warning in report["warnings"])


def test_an_orbit_in_the_xz_plane_rings_about_the_holes_own_axis(blackthorn):
    report = report_of(blackthorn.run(MERGER, TILTED, threads=2))
    assert (report["main_mode"], report["main_axis"]) == ([2, 2], pytest.approx([0, -1, 0]))
    assert report["kerr_frequency"] == pytest.approx(0.528, abs=0.002)
    assert abs(report["frequency_against_kerr"]) < 0.02


def test_horizons_in_another_order_than_the_punctures(blackthorn, tmp_path):
    run = blackthorn.run(MERGER, UNEQUAL | {"HorizonFinder::puncture": "[1, 0, 0]", "Multipole::l_max": 4}, threads=2)
    report = report_of(run, "--export", str(tmp_path / "wave.h5"))
    assert report["recoil_velocity"] == pytest.approx(np.array([6.33, -1.26, 0]) * 1e-4, abs=2e-5)
    with h5py.File(tmp_path / "wave.h5") as file:
        assert file.attrs["mass1"] == pytest.approx(0.635, abs=0.002)
        assert [file[f"position1{axis}-vs-time/Y"][0] for axis in "xy"] == pytest.approx([-0.066, 1.024], abs=0.05)
        assert [file.attrs[f"nhat{axis}"] for axis in "xy"] == pytest.approx([-0.041, 0.999], abs=0.05)
