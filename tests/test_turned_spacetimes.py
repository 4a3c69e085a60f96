"""Spacetimes that are evolved with a half or a quarter turn, against the same on the full grid."""

import numpy as np
import pytest

COMMON = """
ActiveThorns = "CartGrid3D Time MoL ICN RungeKutta Boundary Derivatives ADMBase StaticConformal TmunuBase ADM BSSN Z4c"
ActiveThorns = "AlgebraicSlicing GammaDriver Multigrid MaximalSlicing ADMConstraints ADMAnalysis IOUtil IOASCII"
Cactus::cctk_itlast = 6
Boundary::condition = "radiative"
IOASCII::out2D_every = 6
IOASCII::out2D_vars = "ADMBase::metric ADMBase::curv ADMBase::lapse ADMBase::shift
                       ADMConstraints::ham ADMConstraints::momentum ADMAnalysis::grr ADMAnalysis::trK"
"""
BRILL = (
    COMMON
    + """
ActiveThorns = "BrillData"
grid::dxyz = 0.4
time::dtfac = 0.25
ADMBase::initial_data = "brill"
ADMBase::lapse_evolution_method = "maximal"
BrillData::amplitude = 1
BrillData::c = 1
BrillData::tolerance = 1e-13
MaximalSlicing::tolerance = 1e-11
"""
)
# The spin leaves no mirror in x or y. The data is solved to round-off, so that all grids start alike.
PUNCTURE = (
    COMMON
    + """
ActiveThorns = "PunctureData"
grid::dxyz = 0.3
time::dtfac = 0.4
Derivatives::order = 4
Derivatives::upwind = yes
Derivatives::dissipation = 0.1
MoL::ODE_Method = "RK4"
ADMBase::initial_data = "punctures"
PunctureData::spin_z[0] = 0.4
PunctureData::tolerance = 1e-15
BSSN::conformal_factor = "W"
ADMBase::initial_lapse = "pre-collapsed"
ADMBase::lapse_evolution_method = "1+log"
ADMBase::shift_evolution_method = "Gamma-driver"
"""
)


def grid(rotation, ghosts, on_axis, cells=8):
    """It reaches `cells` from the origin, and has a mirror in z. No point is on the origin itself."""

    def points(is_folded, on_plane):
        return (cells if is_folded else 2 * cells) + on_plane + 2 * ghosts

    return {
        "grid::domain": "bitant",
        "grid::rotation": rotation,
        "grid::keep_origin[0]": on_axis,
        "grid::keep_origin[1]": on_axis,
        "driver::ghost_size": ghosts,
        "driver::global_nx": points(rotation != 0, on_axis),
        "driver::global_ny": points(rotation == 90, on_axis),
        "driver::global_nz": points(True, False),
    }


def planes(result):
    """For each file of a plane, the values by iteration, level and position."""
    return {
        file.name: {(row[0], row[2], *row[9:12].round(6)): row[12] for row in np.loadtxt(file)}
        for file in result.directory.glob("*.??.asc")
    }


def assert_turns_agree(blackthorn, parameters, settings, ghosts, on_axis, within):
    full = planes(blackthorn.run(parameters, settings | grid(0, ghosts, on_axis)))
    assert max(map(abs, full["kxy.xy.asc"].values())) > 1e-3
    for rotation in (180, 90):
        result = blackthorn.run(parameters, settings | grid(rotation, ghosts, on_axis))
        assert "lacks the grid's" not in result.output
        turned = planes(result)
        assert turned.keys() == full.keys()
        for name, values in turned.items():
            expected = np.array([full[name][place] for place in values])
            size = max(1, np.abs(expected).max())
            assert np.abs(np.array(list(values.values())) - expected).max() < within * size, (rotation, name)


@pytest.mark.parametrize("on_axis", [False, True])
@pytest.mark.parametrize(
    "settings",
    [
        {"ADMBase::evolution_method": "ADM", "BrillData::m": 2, "MaximalSlicing::boundary": "static"},
        {"ADMBase::evolution_method": "BSSN", "BrillData::m": 2},
    ],
    ids=["ADM", "BSSN"],
)
def test_a_brill_wave_with_maximal_slicing(blackthorn, settings, on_axis):
    # The constraints take two derivatives of what the solves leave.
    assert_turns_agree(blackthorn, BRILL, settings, 1, on_axis, within=1e-9)


@pytest.mark.parametrize("on_axis", [False, True])
@pytest.mark.parametrize(
    "settings",
    [
        {"ADMBase::evolution_method": "BSSN", "BSSN::variant": "AFA"},
        {
            "ADMBase::evolution_method": "Z4c",
            "GammaDriver::form": "B field",
            "Boundary::radiative_derivative": "radial",
        },
    ],
    ids=["BSSN", "Z4c"],
)
def test_a_spinning_puncture(blackthorn, settings, on_axis):
    assert_turns_agree(blackthorn, PUNCTURE, settings, 3, on_axis, within=1e-11)


@pytest.mark.parametrize("method", ["ADM", "BSSN"])
def test_misners_holes_with_their_static_conformal_factor(blackthorn, method):
    settings = {
        "ADMBase::initial_data": "misner_bh",
        "ADMBase::evolution_method": method,
        "ADMBase::lapse_evolution_method": "1+log",
        "grid::dxyz": 0.4,
        "time::dtfac": 0.1,
    }
    assert_turns_agree(blackthorn, COMMON + 'ActiveThorns = "MisnerData"', settings, 1, False, within=1e-11)


@pytest.mark.parametrize("on_axis", [False, True])
def test_maximal_slicing_on_a_tight_level(blackthorn, on_axis):
    settings = {
        "ADMBase::evolution_method": "BSSN",
        "BrillData::m": 2,
        "time::dtfac": 0.125,
        "driver::max_refinement_levels": 2,
        "driver::time_refinement_factors": "[1, 1]",
        "driver::box_step": 2,
        "Regrid::num_centres": 1,
        "Regrid::num_levels_1": 2,
        "Regrid::radius_1[1]": 1.1,
    }
    refined = BRILL + 'ActiveThorns = "Regrid"'
    assert_turns_agree(blackthorn, refined, settings, 1, on_axis, within=1e-9)
    quarter = settings | grid(90, 1, on_axis)
    assert blackthorn.run(refined, quarter, "--poison", ranks=4).numbers() == blackthorn.run(refined, quarter).numbers()
