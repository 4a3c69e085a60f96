"""Boxes about centres: what is refused, and where they are."""

import pytest

BOXES = """
ActiveThorns = "CartGrid3D Time MoL RungeKutta Boundary Derivatives WaveToy Regrid IOUtil IOScalar IOHDF5"
MoL::ODE_Method = "RK4"
Cactus::cctk_itlast = 0
driver::global_nsize = 38
driver::ghost_size = 3
driver::max_refinement_levels = 3
grid::dxyz = 0.25
time::dtfac = 0.25
Regrid::num_centres = 1
Regrid::num_levels_1 = 3
Regrid::radius_1[1] = 2
Regrid::radius_1[2] = 0.5
"""


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"Regrid::radius_1[2]": 2}, "Regrid::radius_1[2] = 2 is not smaller than Regrid::radius_1[1] = 2"),
        ({"Regrid::radius_y_1[2]": 3}, "Regrid::radius_y_1[2] = 3 is not smaller than Regrid::radius_1[1] = 2"),
        ({"Regrid::radius_1[2]": -1, "Regrid::radius_x_1[2]": 1}, "no radius on level 2: set Regrid::radius_1[2]"),
        ({"driver::max_refinement_levels": 2}, "num_levels_1 = 3 is more than driver::max_refinement_levels = 2"),
        ({"Regrid::position_y_1": 5}, "level 2 is outside the grid: it has y from 4.5 to 5.5"),
    ],
)
def test_boxes_that_cannot_be_meant_are_refused(blackthorn, settings, message):
    assert message in blackthorn.refuses(BOXES, settings)


@pytest.mark.parametrize(
    "settings",
    [
        {"Regrid::position_y_1": 5, "Regrid::velocity_y_1": -1},
        {"Regrid::position_y_1": 5, "driver::periodic": True},
        {"Regrid::position_z_1": -5, "grid::domain": "bitant"},
        {"Regrid::radius_z_1[1]": 4, "Regrid::radius_z_1[2]": 4, "driver::periodic": True},
    ],
)
def test_boxes_that_enter_later_have_images_or_span_an_axis_are_accepted(blackthorn, settings):
    blackthorn.check(BOXES, settings)


def test_a_refined_grid_without_a_box_gets_a_warning(blackthorn):
    assert "no centre has a box" in blackthorn.check(BOXES, {"Regrid::active_1": False}).output
    assert "warning" not in blackthorn.check(BOXES).output


def test_a_finest_level_whose_radius_is_out_of_use_gets_a_warning(blackthorn):
    settings = {"Regrid::radius_1[1]": 0, "Regrid::num_levels_1": 2}
    assert "centre 1 will have fewer than its 2 levels" in blackthorn.check(BOXES, settings).output
    assert "warning" not in blackthorn.check(BOXES, {"Regrid::radius_1[2]": 0}).output


def blocks_of(run):
    """The blocks of 8³ points on the refined levels at the end."""
    return (run.summary["grid_points"] - 32**3) / 8**3


# A block of level 1 has a side of 1. Each of these boxes starts on 2³ of them, and moves by 1/4 in an iteration.
PAIR = {
    "Regrid::num_centres": 2,
    "Regrid::num_levels_1": 2,
    "Regrid::num_levels_2": 2,
    "Regrid::radius_1[1]": 0.9,
    "Regrid::radius_2[1]": 0.9,
    "Regrid::position_x_1": -2,
    "Regrid::position_x_2": 2,
    "Regrid::velocity_x_1": 4,
    "Regrid::velocity_x_2": -4,
}


@pytest.mark.parametrize(("steps", "blocks"), [(0, 16), (2, 24), (4, 16), (8, 8), (16, 16)])
def test_boxes_merge_and_part(blackthorn, steps, blocks):
    # The last regrid is before the last step.
    assert blocks_of(blackthorn.run(BOXES, PAIR | {"Cactus::cctk_itlast": steps + 1})) == blocks


@pytest.mark.parametrize(
    ("settings", "blocks"),
    [
        ({"Regrid::regrid_every": 0}, 16),
        ({"Regrid::regrid_every": 4}, 16),
        ({"Regrid::movement_threshold_1": 0.6}, 20),
        ({"Regrid::movement_threshold_1": 0.4}, 24),
    ],
)
def test_boxes_wait_for_the_interval_and_the_threshold(blackthorn, settings, blocks):
    assert blocks_of(blackthorn.run(BOXES, PAIR | settings | {"Cactus::cctk_itlast": 3})) == blocks


def test_each_of_ten_centres_has_its_own_box(blackthorn):
    settings = {"Regrid::num_centres": 10}
    for n in range(1, 11):
        settings |= {
            f"Regrid::num_levels_{n}": 2,
            f"Regrid::radius_{n}[1]": 0.4,
            f"Regrid::position_x_{n}": 2 * (n % 3) - 1.5,
            f"Regrid::position_y_{n}": 2 * (n // 3 % 3) - 1.5,
            f"Regrid::position_z_{n}": 2 * (n // 9) - 1.5,
        }
    assert blocks_of(blackthorn.run(BOXES, settings | {"Cactus::cctk_itlast": 1})) == 10
    assert blocks_of(blackthorn.run(BOXES, settings | {"Regrid::active_10": False})) == 9


def test_a_recovery_changes_radii_levels_and_centres(blackthorn):
    settings = {"IO::out_dir": "parts", "IO::checkpoint_on_terminate": True, "IO::recover": "autoprobe"}
    changes = [
        ({"Regrid::radius_1[1]": 0.9, "Regrid::num_levels_1": 2}, 8),
        ({"Regrid::radius_1[1]": 1.9}, 64),
        ({"Regrid::num_levels_1": 3, "Regrid::radius_1[2]": 0.4}, 64 + 8),
        (
            {
                "Regrid::num_centres": 2,
                "Regrid::num_levels_2": 2,
                "Regrid::radius_2[1]": 0.4,
                "Regrid::position_x_2": 2.5,
            },
            64 + 8 + 4,
        ),
        ({"Regrid::active_1": False}, 4),
    ]
    for step, (change, blocks) in enumerate(changes, 1):
        settings |= change | {"Cactus::cctk_itlast": step}
        assert blocks_of(blackthorn.run(BOXES, settings)) == blocks, change


PULSE = {
    "Regrid::num_centres": 0,
    "WaveToy::initial_data": "pulse",
    "Regrid::indicator": "WaveToy::phi",
    "Regrid::indicator_margin": 1,
    "Cactus::cctk_itlast": 1,
}


def test_an_indicator_refines_where_it_is_large_and_lets_go_again(blackthorn):
    """φ starts as exp(−r²), which is 0.95, 0.84 and 0.75 at the nearest three shells of points, and then disperses."""
    settings = PULSE | {"WaveToy::amplitude": -1, "Regrid::indicator_threshold[1]": 0.8}
    assert blocks_of(blackthorn.run(BOXES, settings)) == 8
    assert blocks_of(blackthorn.run(BOXES, settings | {"Regrid::indicator_margin": 3})) > 8
    assert blocks_of(blackthorn.run(BOXES, settings | {"Cactus::cctk_itlast": 8})) == 0


def test_indicated_regions_do_not_depend_on_the_ranks(blackthorn):
    settings = PULSE | {
        "Cactus::cctk_itlast": 3,
        "Regrid::indicator_threshold[1]": 0.2,
        "Regrid::indicator_threshold[2]": 0.6,
        "IOScalar::outScalar_every": 1,
        "IOScalar::outScalar_vars": "WaveToy::phi_error",
    }
    one, three = (blackthorn.run(BOXES, settings, ranks=ranks) for ranks in (1, 3))
    assert one.summary["levels"] == 3
    assert blocks_of(one) == blocks_of(three) and one.numbers() == three.numbers()


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({}, "set Regrid::indicator_threshold[1]"),
        ({"Regrid::indicator_threshold[3]": 1}, "there can be no level 3"),
        ({"Regrid::indicator_threshold[1]": 1, "Regrid::indicator": "WaveToy::state"}, "one grid function"),
    ],
)
def test_a_bad_indicator_is_refused(blackthorn, settings, message):
    assert message in blackthorn.refuses(BOXES, PULSE | settings)
