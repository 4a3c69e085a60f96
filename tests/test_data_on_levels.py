"""The matter and data thorns judge their set-ups by the levels that matter, and not by level 0 alone."""

import pytest

COARSE_STAR = {"grid::dxyz": 4.8, "time::dtfac": 0.25}
DATA = """
ActiveThorns = "CartGrid3D Time MoL RungeKutta Boundary Derivatives Regrid ADMBase StaticConformal TmunuBase"
ActiveThorns = "Exact MisnerData KleinGordon HydroBase HydroRoe ShockTube"
MoL::ODE_Method = "RK4"
KleinGordon::evolution_method = "static"
driver::global_nsize = 23
driver::ghost_size = 3
grid::dxyz = 1
time::dtfac = 0.2
driver::max_refinement_levels = 2
Regrid::num_centres = 1
Regrid::num_levels_1 = 2
Regrid::radius_1[1] = 2
"""
ELSEWHERE = {"driver::global_nsize": 43, "Regrid::position_x_1": 12}
SHARED_STEP = {"driver::time_refinement_factors": "[1, 1]"}


def test_a_stars_size_counts_in_cells_of_the_finest_level_at_its_centre(blackthorn):
    def is_too_small(settings):
        return "less than two cells" in blackthorn.check("tov/refined.par", COARSE_STAR | settings).output

    assert not is_too_small({})
    assert is_too_small({"Regrid::num_levels_1": 1})
    assert is_too_small({"Regrid::num_levels_1": 2, "Regrid::radius_1[1]": 5, "Regrid::position_x_1": 80})


@pytest.mark.parametrize(
    "data",
    [
        {"ADMBase::initial_data": "exact", "Exact::solution": "Schwarzschild", "Exact::centre[2]": 0.5},
        # The first poles are at coth μ = 1.5.
        {"ADMBase::initial_data": "misner_bh", "MisnerData::mu": "log(5.0) / 2", "grid::dxyz": 0.6},
    ],
    ids=["Exact", "Misner"],
)
def test_a_finer_levels_point_on_a_singularity_is_refused(blackthorn, data):
    data = data | {"grid::avoid_origin": False}
    assert "lies on the singularity" in blackthorn.refuses(DATA, data)
    blackthorn.check(DATA, data | ELSEWHERE)


@pytest.mark.parametrize(
    ("settings", "warning"),
    [
        (
            {"HydroBase::initial_hydro": "shock tube", "HydroBase::evolution_method": "HydroRoe", "time::dtfac": 0.45},
            "the time step is unstable",
        ),
        (
            {"KleinGordon::evolution_method": "MoL", "KleinGordon::correct_truncation": True, "time::dtfac": 0.3},
            "as on level 1",
        ),
    ],
    ids=["fluid", "scalar field"],
)
def test_a_shared_step_is_judged_on_the_finer_level(blackthorn, settings, warning):
    assert warning not in blackthorn.check(DATA, settings).output
    assert warning in blackthorn.check(DATA, settings | SHARED_STEP).output


def test_a_left_state_that_only_the_finer_level_holds_is_not_lost(blackthorn):
    tube = {"HydroBase::initial_hydro": "shock tube", "grid::domain": "octant", "ShockTube::position": 0.4}
    assert "would be lost" not in blackthorn.check(DATA, tube).output
    assert "would be lost" in blackthorn.refuses(DATA, tube | {"Regrid::num_levels_1": 1})
