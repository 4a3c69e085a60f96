"""Boxes about centres: what is refused, and where they are."""

import pytest

BOXES = """
ActiveThorns = "CartGrid3D Time Regrid IOUtil"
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
