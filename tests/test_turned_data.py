"""The matter and data thorns with a half and a quarter turn about z."""

import numpy as np
import pytest

DATA = """
ActiveThorns = "CartGrid3D Time MoL ICN RungeKutta Boundary Derivatives Regrid ADMBase StaticConformal TmunuBase"
ActiveThorns = "IOUtil IOScalar IOASCII"
Cactus::cctk_itlast = 4
driver::ghost_size = 2
time::dtfac = 0.25
IOScalar::outScalar_every = 1
IOScalar::outScalar_reductions = "maximum norm2"
"""
TUBE = 'ActiveThorns = "HydroBase ShockTube"\nHydroBase::initial_hydro = "shock tube"'
EXACT = 'ActiveThorns = "Exact"\nADMBase::initial_data = "exact"'
FIELD = 'ActiveThorns = "KleinGordon"\nKleinGordon::initial_field = "wave packet"'
WAVE = 'ActiveThorns = "WaveToy"'
COLLISION = {"right_rho": 10, "right_press": 1, "left_press": 1, "left_vel": 0.3, "right_vel": -0.3}


def grid(rotation, cells=8, spacing=0.5, ghosts=2, has_origin=False):
    """The same cells about the origin, with or without the turn."""
    whole, half = 2 * (cells + ghosts) + has_origin, cells + 2 * ghosts + has_origin
    points = {0: (whole, whole), 180: (half, whole), 90: (half, half)}[rotation] + (whole,)
    settings = {f"driver::global_n{axis}": n for axis, n in zip("xyz", points, strict=True)}
    settings |= {"grid::dxyz": spacing, "driver::ghost_size": ghosts, "grid::avoid_origin": not has_origin}
    return settings | {"grid::rotation": rotation}


def named(thorn, settings):
    return {f"{thorn}::{name}": value for name, value in settings.items()}


@pytest.mark.parametrize(
    ("data", "thorn", "settings", "turns_kept"),
    [
        (TUBE, "ShockTube", {"direction": "z", "left_vel": 0.2}, (180, 90)),
        (TUBE, "ShockTube", {"direction": "z", "left_tangential_vel": 0.2}, ()),
        (TUBE, "ShockTube", {"direction": "y"}, ()),
        (TUBE, "ShockTube", {"direction": "diagonal"}, ()),
        (TUBE, "ShockTube", {"position": 1}, ()),
        (TUBE, "ShockTube", {"position": -9, "ripple_amplitude": 0.1}, (180,)),
        (TUBE, "ShockTube", COLLISION | {"left_tangential_vel": 0.2, "right_tangential_vel": -0.2}, (180,)),
        (TUBE, "ShockTube", COLLISION | {"left_tangential_vel": 0.2, "right_tangential_vel": 0.2}, ()),
        (EXACT, "Exact", {"solution": "Kerr-Schild", "spin": 0.6, "boost[2]": 0.1, "euler_angles[0]": 1}, (180, 90)),
        (EXACT, "Exact", {"solution": "Kerr-Schild", "spin": 0.6, "euler_angles[1]": 1}, ()),
        (EXACT, "Exact", {"solution": "Schwarzschild", "centre[1]": 0.1}, ()),
        (EXACT, "Exact", {"solution": "Schwarzschild", "boost[0]": 0.1}, ()),
        (EXACT, "Exact", {"solution": "gauge wave", "direction": "z"}, (180, 90)),
        (EXACT, "Exact", {"solution": "gauge wave", "direction": "y"}, ()),
        (EXACT, "Exact", {"solution": "linear wave", "direction": "z"}, (180,)),
        (EXACT, "Exact", {"solution": "ripples"}, ()),
        (FIELD, "KleinGordon", {"evolution_method": "MoL", "wave_vector[2]": 1}, (180, 90)),
        (FIELD, "KleinGordon", {"evolution_method": "MoL", "wave_vector[1]": 1}, ()),
        (FIELD, "KleinGordon", {"evolution_method": "MacCormack"}, (180,)),
        (WAVE, "WaveToy", {"wave_number[0]": 1, "wave_number[1]": -1}, (180, 90)),
        (WAVE, "WaveToy", {"wave_number[0]": 1, "wave_number[1]": 2}, (180,)),
        (WAVE, "WaveToy", {"initial_data": "plane", "wave_number[0]": 0, "wave_number[1]": 1}, ()),
    ],
)
def test_data_that_lacks_the_turn_is_reported(blackthorn, data, thorn, settings, turns_kept):
    for rotation in 180, 90:
        result = blackthorn.check(DATA + data, grid(rotation) | named(thorn, settings), status=None)
        complaints = [line for line in result.output.splitlines() if "warning" in line or "error" in line]
        assert any("symmetr" in line for line in complaints) == (rotation not in turns_kept), result.output
        assert result.status == 0 or rotation not in turns_kept


def assert_same(turned, full, names, tolerance):
    for name in names:
        assert turned.series(name)[1] == pytest.approx(full.series(name)[1], rel=tolerance), name
    assert "warning" not in turned.output.replace("warning: the levels refine by vertices", "")


STAR = """
ActiveThorns = "HydroBase HydroRoe TOVSolver BSSN AlgebraicSlicing ADMConstraints"
MoL::ODE_Method = "RK4"
ADMBase::initial_data = "tov"
ADMBase::initial_lapse = "tov"
ADMBase::evolution_method = "BSSN"
ADMBase::lapse_evolution_method = "1+log"
HydroBase::initial_hydro = "tov"
HydroBase::evolution_method = "HydroRoe"
HydroRoe::boundary = "static"
TOVSolver::velocity_perturbation = 0.05
driver::max_refinement_levels = 2
Regrid::num_centres = 1
Regrid::num_levels_1 = 2
Regrid::radius_1[1] = 5
Regrid::velocity_z_1 = 4
IOScalar::outScalar_vars = "HydroBase::rho HydroBase::w_lorentz HydroRoe::cell_mass ADMConstraints::ham"
"""


@pytest.mark.parametrize("has_origin", [False, True], ids=["cells", "vertices"])
def test_a_refined_star_with_a_turn_equals_the_full_one(blackthorn, has_origin):
    """The finer level moves along z, and ends inside the star, which expands."""
    full, half, quarter = (
        blackthorn.run(DATA + STAR, grid(rotation, 12, 1.4, has_origin=has_origin)) for rotation in (0, 180, 90)
    )
    for turned, copies in (half, 2), (quarter, 4):
        assert_same(turned, full, ["rho.maximum", "rho.norm2", "w_lorentz.maximum", "ham.norm2"], 1e-10)
        mass = full.summary["scalars"]["HydroRoe::rest_mass"]
        assert turned.summary["scalars"]["HydroRoe::rest_mass"] == pytest.approx(mass, rel=1e-12)
        assert turned.last("cell_mass.maximum") == pytest.approx(copies * full.last("cell_mass.maximum"), rel=1e-10)


def test_sheared_streams_collide_across_a_half_turn(blackthorn):
    streams = named("ShockTube", COLLISION | {"left_tangential_vel": 0.5, "right_tangential_vel": -0.5})
    text = DATA + TUBE + '\nActiveThorns = "HydroRoe"\nHydroBase::evolution_method = "HydroRoe"\n'
    text += 'IOScalar::outScalar_vars = "HydroBase::press HydroBase::vel"'
    full, half = (blackthorn.run(text, grid(rotation, 4) | streams) for rotation in (0, 180))
    assert_same(half, full, ["press.maximum", "vel[0].norm2", "vel[1].norm2"], 1e-12)
    assert full.last("press.maximum") > 1.5


@pytest.mark.parametrize(("method", "rotation"), [("MacCormack", 180), ("MoL", 90)])
def test_a_boson_star_with_a_turn_equals_the_full_one(blackthorn, method, rotation):
    text = DATA + 'ActiveThorns = "KleinGordon BosonStar"\nIOScalar::outScalar_vars = "KleinGordon::phi_abs"'
    star = {f"ADMBase::initial_{part}": "boson star" for part in ("data", "lapse")}
    star |= {"KleinGordon::initial_field": "boson star", "KleinGordon::evolution_method": method}
    full, turned = (blackthorn.run(text, grid(angle, 10, 1) | star) for angle in (0, rotation))
    assert_same(turned, full, ["phi_abs.maximum", "phi_abs.norm2"], 1e-12)
    charge = full.summary["scalars"]["KleinGordon::charge"]
    assert turned.summary["scalars"]["KleinGordon::charge"] == pytest.approx(charge, rel=1e-12)
    assert np.ptp(full.series("phi_abs.maximum")[1]) > 1e-8


def test_misners_data_has_the_quarter_turn(blackthorn):
    text = DATA + 'ActiveThorns = "MisnerData ADMConstraints"\nADMBase::initial_data = "misner_bh"\n'
    text += 'IOScalar::outScalar_vars = "ADMConstraints::ham StaticConformal::psi"'
    full, turned = (blackthorn.run(text, grid(angle, 4)) for angle in (0, 90))
    assert_same(turned, full, ["psi.norm2", "psi.maximum"], 1e-13)
