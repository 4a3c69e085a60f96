"""Refined grids one step away from a single cube. The fluid's own cases are among HydroRoe's tests."""

import re

import h5py
import numpy as np
import pytest
from harness import PARFILES
from hierarchies import PROBES
from test_refinement_input import limited

PULSE = """
ActiveThorns = "CartGrid3D Time MoL RungeKutta Boundary Derivatives WaveToy Regrid IOUtil IOScalar IOHDF5"
Cactus::cctk_itlast = 4
driver::global_nsize = 32
driver::ghost_size = 3
grid::dxyz = 0.5
time::dtfac = 0.4
driver::max_refinement_levels = 3
Derivatives::order = 4
Derivatives::dissipation = 0.1
MoL::ODE_Method = "RK4"
WaveToy::initial_data = "pulse"
IOScalar::outScalar_every = 1
IOScalar::outScalar_vars = "WaveToy::phi WaveToy::phi_error"
IOScalar::outScalar_reductions = "maximum norm2 sum"
"""
BOXES = {"Regrid::num_centres": 1, "Regrid::num_levels_1": 3, "Regrid::radius_1": "[0, 3, 1.5]"}
INDICATOR = {"Regrid::indicator": "WaveToy::phi", "Regrid::indicator_threshold[2]": 0.01}

OVERLAPPING = """
ActiveThorns = "CartGrid3D Time MoL RungeKutta Boundary Derivatives Regrid ADMBase StaticConformal TmunuBase
                HydroBase HydroRoe ShockTube IOUtil IOASCII"
Cactus::cctk_itlast = 4
driver::global_nsize = 28
driver::periodic = yes
driver::ghost_size = 2
grid::dxyz = 1
time::dtfac = 0.25
MoL::ODE_Method = "RK4"
driver::max_refinement_levels = 2
Regrid::num_centres = 2
Regrid::num_levels_1 = 2
Regrid::num_levels_2 = 2
Regrid::position_x_2 = 4
Regrid::position_y_2 = 4
Regrid::radius_1[1] = 3.9
Regrid::radius_2[1] = 3.9
HydroBase::initial_hydro = "shock tube"
HydroBase::evolution_method = "HydroRoe"
ShockTube::position = 4
ShockTube::left_rho = 2
ShockTube::left_press = 2
ShockTube::right_rho = 1
ShockTube::right_press = 1
IOASCII::out0D_every = 1
IOASCII::out0D_vars = "HydroRoe::rest_mass"
"""


def levels_of(plan):
    """Each level's boxes, points, and first and last x."""
    rows = re.findall(r"^ +\d+ +\S+ +\S+ +(\d+) +(\d+) +(\S+) to (\S+),", plan, re.MULTILINE)
    return [(int(boxes), int(points), float(first), float(last)) for boxes, points, first, last in rows]


def test_no_mass_is_lost_at_an_inward_corner(blackthorn):
    masses = np.loadtxt(blackthorn.run(OVERLAPPING).directory / "rest_mass..asc")[:, -1]
    assert masses == pytest.approx([23040] * 5, rel=1e-14)


@pytest.mark.parametrize("step", [0, 2, 6])
@pytest.mark.parametrize(("points", "avoids_origin"), [(28, True), (32, True), (31, False), (33, False)])
def test_symmetric_boxes_give_symmetric_levels(blackthorn, points, avoids_origin, step):
    settings = {"driver::global_nsize": points, "grid::avoid_origin": avoids_origin, "driver::box_step": step}
    assert [first + last for _, _, first, last in levels_of(blackthorn.check(PULSE, BOXES | settings).output)] == [
        0
    ] * 3


def test_a_spherical_pulse_stays_its_own_mirror_image(blackthorn):
    output = {"Cactus::cctk_itlast": 24, "IOHDF5::out_vars": "WaveToy::phi", "IOHDF5::out_every": 24}
    with h5py.File(blackthorn.run(PULSE, BOXES | output).directory / "phi.h5") as file:
        (phi,) = (file[name][()] for name in file if "it=24 " in name and "rl=0" in name)
    assert np.abs(phi).max() > 0.05
    assert np.abs(phi - phi[:, :, ::-1]).max() < 1e-15


def test_tight_boxes_have_the_points_that_were_asked_for(blackthorn):
    settings = {"driver::global_nsize": 54, "grid::dxyz": 2, "driver::max_refinement_levels": 2}
    settings |= {"Regrid::num_centres": 2, "Regrid::num_levels_1": 2, "Regrid::num_levels_2": 2}
    settings |= {
        "Regrid::position_x_1": 20,
        "Regrid::position_x_2": -20,
        "Regrid::radius_1[1]": 10,
        "Regrid::radius_2[1]": 10,
    }
    points = [levels_of(blackthorn.check(PULSE, settings | {"driver::box_step": step}).output)[1][1] for step in (2, 0)]
    assert points == [2 * 20**3, 2 * 24 * 32**2]


@pytest.mark.parametrize(
    ("example", "points"),
    [("binary/gw150914", 1534464), ("binary/qc0", 1738752), ("binary/r1", 1444608), ("boson_star/refined", 31400)],
)
def test_a_file_without_a_box_step_has_the_boxes_of_the_second_release(blackthorn, example, points):
    assert f"with {points} interior points" in blackthorn.check(f"{example}.par", {"driver::box_step": 0}).output


def test_a_threshold_for_the_finest_level_alone_brings_the_others(blackthorn):
    assert blackthorn.run(PULSE, INDICATOR | {"driver::global_nsize": 30}).summary["levels"] == 3


@pytest.mark.parametrize(("level", "cause"), [(0, "can have no effect"), (3, "there can be no level 3")])
def test_a_threshold_that_can_have_no_effect_is_refused(blackthorn, level, cause):
    assert cause in blackthorn.refuses(PULSE, INDICATOR | {f"Regrid::indicator_threshold[{level}]": 0.1})


def test_a_ball_of_many_boxes_takes_no_more_memory_than_the_cube_about_it(blackthorn):
    """Its boxes share one array, so that nothing is copied between them. tools/benchmark times it."""
    settings = {"driver::global_nsize": 64, "grid::dxyz": 6 / 64, "Cactus::cctk_itlast": 1}
    settings |= {"IO::checkpoint_on_terminate": True, "IO::recover": "autoprobe", "IO::out_dir": "ball"}
    blackthorn.run("benchmark/ball.par", settings)
    ball = blackthorn.run("benchmark/ball.par", settings | {"Cactus::cctk_itlast": 2}).output
    boxes, _, _, radius = levels_of(ball)[1]
    cube = {"driver::global_nsize": 64, "grid::dxyz": 6 / 64, "Regrid::num_centres": 1, "Regrid::num_levels_1": 2}
    cube = blackthorn.check("benchmark/ball.par", cube | {"Regrid::radius_1[1]": radius}, "--overwrite").output
    megabytes = [float(re.search(r"^Memory +about (\S+) MB", plan, re.MULTILINE)[1]) for plan in (ball, cube)]
    assert boxes > 10 and megabytes[0] <= megabytes[1]


@pytest.mark.parametrize(
    ("levels", "cause"), [(10, "Level 9 takes most: it has 1.2e+11 points, and needs"), (19, "level 18 would have 1.5")]
)
def test_a_hierarchy_beyond_the_memory_is_refused_with_its_level(blackthorn, levels, cause):
    settings = {"driver::global_nsize": 18, "grid::dxyz": 0.0625, "driver::ghost_size": 1, "Derivatives::order": 2}
    settings |= {"Derivatives::dissipation": 0, "driver::max_refinement_levels": levels, "Regrid::num_centres": 1}
    settings |= {"Regrid::num_levels_1": levels, "Regrid::radius_1": str([0] * (levels - 1) + [0.3])}
    refused = limited(blackthorn, 2500, "check", PULSE, settings | {"driver::prolongation_order_space": 1})
    assert refused.returncode == 2 and cause in refused.stdout, refused.stdout


@pytest.mark.parametrize("ranks", [13, 52, 104, 1024, 2039])
def test_gw150914_fits_any_number_of_ranks(blackthorn, ranks):
    assert f"Ranks     {ranks} (" in blackthorn.check(PARFILES / "binary/gw150914.par", {}, "--ranks", ranks).output


def test_the_bits_are_the_same_on_ranks_that_outnumber_the_planes(blackthorn):
    settings = {"driver::global_nsize": 18, "grid::dxyz": 1, "driver::box_step": 2, "Regrid::num_centres": 2} | {
        name: value for name, value in BOXES.items() if "centres" not in name
    }
    settings |= {"Regrid::num_levels_2": 3, "Regrid::radius_2": "[0, 2, 1]", "Regrid::position_x_2": 2}
    settings |= {"Regrid::position_y_2": 1.3, "Regrid::velocity_z_2": 1, "Regrid::velocity_x_1": -1}
    alone = blackthorn.run(PULSE, settings).numbers()
    for ranks in (2, 3, 7, 13):
        assert blackthorn.run(PULSE, settings, ranks=ranks).numbers() == alone, ranks


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"grid::rotation": 180, "grid::domain": "quadrant"}, "combines with a mirror in z alone"),
        ({"grid::rotation": 180, "driver::periodic": True}, "cannot be periodic along x or y"),
        ({"grid::rotation": 180, "driver::global_nsize": 31}, "symmetric about y = 0"),
        ({"grid::rotation": 90, "grid::keep_origin[1]": True}, "the same points, spacing and staggering"),
        ({"driver::box_step": 3}, "box_step"),
    ],
)
def test_a_grid_that_cannot_be_is_refused(blackthorn, settings, cause):
    assert cause in blackthorn.refuses(PULSE, BOXES | settings)


@pytest.mark.parametrize(("rotation", "turn"), [(180, "half"), (90, "quarter")])
def test_data_without_the_turn_is_reported_also_in_the_summary_of_a_recovered_run(blackthorn, rotation, turn):
    text = '''ActiveThorns = "CartGrid3D Time MoL RungeKutta ProbeEdges IOUtil IOHDF5"
        MoL::ODE_Method = "RK4"
        time::dtfac = 0.25
        ProbeEdges::position = [0.3, 0.2, 0]
        ProbeEdges::u = [1, 0, 0]
        IO::checkpoint_on_terminate = yes
        IO::recover = "autoprobe"'''
    for last in (1, 2):
        run = blackthorn.run(
            text, {"grid::rotation": rotation, "IO::out_dir": "out", "Cactus::cctk_itlast": last}, *PROBES
        )
        assert any(f"lacks the grid's symmetry under a {turn} turn" in warning for warning in run.summary["warnings"])
    assert run.summary["first_iteration"] == 1
