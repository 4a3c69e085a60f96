import re
from pathlib import Path

import numpy as np
import pytest
from spacetimes import BASE, KERR, STATIC_FACTOR, TENSOR, Probe, line, thin_periodic_grid, vector

SLICE = {"IOASCII::out1D_vars": "ADMBase::metric ADMBase::curv ADMBase::lapse ADMBase::shift"}
PARAMETERS = (Path(__file__).parents[1] / "param.ccl").read_text()
WITH_SHIFT = {"ADMBase::initial_shift": "exact"}


def test_kerr_schild_slice_has_the_textbook_curvature(blackthorn):
    probe = Probe(0.1)
    result = blackthorn.run(BASE, probe.settings | SLICE | WITH_SHIFT | {"Exact::solution": "Kerr-Schild"})
    r = np.linalg.norm(probe.PLACE)
    n, alpha = probe.PLACE / r, (1 + 2 / r) ** -0.5
    curv = 2 * alpha / r**2 * (np.eye(3) - (2 + 1 / r) * np.outer(n, n))
    assert probe.values(result, [f"k{ij}" for ij in TENSOR]) == pytest.approx(curv[np.triu_indices(3)], abs=1e-14)
    assert probe.values(result, ["alp"]) == pytest.approx([alpha], abs=1e-14)
    assert probe.values(result, ["betax", "betay", "betaz"]) == pytest.approx(2 / r * alpha**2 * n, abs=1e-14)


def test_schwarzschild_lapse_changes_sign_at_the_throat(blackthorn):
    result = blackthorn.run(BASE, SLICE | {"Exact::solution": "Schwarzschild", "grid::dxyz": 0.3})
    alpha, x = line(result, "alp")
    r = np.sqrt(x**2 + 2 * 0.15**2)
    assert alpha[0] == pytest.approx((2 * r - 1) / (2 * r + 1), abs=1e-13)
    assert alpha.min() < 0 < alpha.max()


def test_prescribed_gauge_follows_the_time(blackthorn):
    settings = thin_periodic_grid(8) | SLICE | WITH_SHIFT
    settings |= {
        "Exact::solution": "shifted gauge wave",
        "Exact::amplitude": 0.1,
        "ADMBase::evolution_method": "ADM",
        "ADMBase::lapse_evolution_method": "exact",
        "ADMBase::shift_evolution_method": "exact",
        "Cactus::cctk_itlast": 4,
    }
    result = blackthorn.run(BASE, settings)
    (alpha, x), (beta, _) = line(result, "alp"), line(result, "betax")
    wave = 0.1 * np.sin(2 * np.pi * (x - 0.125))
    assert alpha[-1] == pytest.approx((1 + wave) ** -0.5, abs=1e-14)
    assert beta[-1] == pytest.approx(-wave / (1 + wave), abs=1e-14)


def test_noise_is_uniform_seeded_and_independent_of_the_ranks(blackthorn):
    noisy = {"Exact::noise": 1e-3, "driver::global_nsize": 16, "IOScalar::outScalar_vars": "Exact::curv_error"} | SLICE
    result = blackthorn.run(BASE, noisy)
    assert result.last("kxy_error.norm2") == pytest.approx(1e-3 / np.sqrt(3), rel=0.04)
    assert result.last("kxy_error.minimum") == pytest.approx(-1e-3, rel=0.01)
    assert result.last("kxy_error.maximum") == pytest.approx(1e-3, rel=0.01)
    assert result.last("kxy_error.norm2") != result.last("kxz_error.norm2")
    assert blackthorn.run(BASE, noisy, ranks=3).numbers() == result.numbers()
    assert blackthorn.run(BASE, noisy | {"Exact::seed": 2}).last("kxy_error.norm2") != result.last("kxy_error.norm2")


OCTANT = {"grid::domain": "octant"}
SPINNING = {"Exact::solution": "Kerr-Schild", "Exact::spin": 0.6}
ON_A_POINT = vector("Exact::centre", [0.05, 0.05, 0.05])


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        (OCTANT | SPINNING, "a spinning black hole is not symmetric"),
        (OCTANT | {"Exact::solution": "gauge wave"}, "a wave along x is not symmetric"),
        (OCTANT | {"Exact::solution": "ripples"}, "rippled metric is not symmetric"),
        (OCTANT | {"Exact::boost[1]": 0.1}, "a boosted solution is not symmetric"),
        (OCTANT | {"Exact::centre[2]": 1}, "a displaced solution is not symmetric"),
        (OCTANT | {"Exact::warp": 0.1}, "a warped solution is not symmetric"),
        (ON_A_POINT | {"Exact::solution": "Schwarzschild"}, "on the singularity"),
        (ON_A_POINT | KERR, "on the singularity"),
        (ON_A_POINT | STATIC_FACTOR, "on the singularity"),
        (SPINNING | {"Exact::centre[2]": 0.05}, "on the singularity"),
        (vector("Exact::boost", [0.8, 0.8]), "less than 1"),
        ({"Exact::solution": "ripples", "Exact::amplitude": 0.3}, "signature"),
    ],
)
def test_senseless_combination_is_refused(blackthorn, settings, cause):
    assert cause in blackthorn.refuses(BASE, settings)


def test_spin_keeps_the_equatorial_symmetry(blackthorn):
    blackthorn.check(BASE, SPINNING | {"grid::domain": "bitant"})


def test_wave_that_does_not_fit_the_period_gets_a_warning(blackthorn):
    wave = thin_periodic_grid(8) | {"Exact::solution": "gauge wave"}
    assert "jumps" not in blackthorn.check(BASE, wave).output
    assert "jumps" in blackthorn.check(BASE, wave | {"Exact::wavelength": 0.7}).output


def test_exponential_gauge_wave_is_turned_and_drifts(blackthorn):
    """The quarter turn about z makes a wave along y, which the added shift holds still."""
    probe = Probe(0.1)
    wave = {"Exact::solution": "exponential gauge wave", "Exact::amplitude": 0.3, "Exact::time_offset": 0.37}
    moved = {"Exact::euler_angles[0]": np.pi / 2, "Exact::added_shift[1]": 1.0}
    result = blackthorn.run(BASE, probe.settings | SLICE | WITH_SHIFT | wave | moved)
    gyy = np.exp(-0.3 * np.sin(2 * np.pi * probe.PLACE[1]))
    assert probe.values(result, ["gxx", "gyy", "alp", "betay"]) == pytest.approx([1, gyy, gyy**0.5, 1], abs=1e-13)


def test_kasner_expands_along_two_axes_and_needs_a_positive_time(blackthorn):
    probe = Probe(0.1)
    kasner = probe.settings | SLICE | {"Exact::solution": "Kasner"}
    result = blackthorn.run(BASE, kasner | {"Cactus::cctk_initial_time": 8})
    assert probe.values(result, ["gxx", "gzz", "kyy", "kzz"]) == pytest.approx([16, 1 / 4, -4 / 3, 1 / 96], abs=1e-13)
    assert "begins at t = 0" in blackthorn.refuses(BASE, kasner)


SOLUTIONS = re.findall(r'"(.+?)" +::', re.search(r"KEYWORD solution.*?}", PARAMETERS, re.DOTALL)[0])


@pytest.mark.parametrize("solution", SOLUTIONS)
def test_only_a_setting_that_changes_nothing_is_said_to_have_no_effect(blackthorn, solution):
    plain = Probe(0.1).settings | SLICE | {"Exact::solution": solution, "Cactus::cctk_initial_time": 0.3}
    changes = {"amplitude": 0.02, "wavelength": 0.7, "direction": "y", "mass": 0.8, "spin": 0.3}
    changes = {f"Exact::{name}": value for name, value in changes.items()}
    warnings = blackthorn.check(BASE, plain | changes).output
    in_vain = {name: value for name, value in changes.items() if f"{name} has no effect" in warnings}
    assert in_vain and blackthorn.run(BASE, plain | in_vain).numbers() == blackthorn.run(BASE, plain).numbers()
