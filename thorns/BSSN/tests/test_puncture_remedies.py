"""The remedies for a puncture's noise, each through what it adds to the rates of an Euler step."""

import numpy as np
import pytest
from spacetimes import WITH_BSSN, line, thin_periodic_grid

PARAMETERS = (
    WITH_BSSN
    + """
ActiveThorns = "GammaDriver"
ADMBase::evolution_method = "BSSN"
ADMBase::lapse_evolution_method = "1+log"
ICN::iterations = 1
"""
)
WAVE = {"Exact::solution": "shifted gauge wave", "Exact::amplitude": 0.3, "ADMBase::initial_shift": "exact"}


def lines(blackthorn, points, variables, settings):
    """Each variable along x in the interior, with a row for each step."""
    run = thin_periodic_grid(points, 3) | {"Cactus::cctk_itlast": 1, "IOASCII::out1D_vars": variables}
    result = blackthorn.run(PARAMETERS, run | settings)
    found = [line(result, name.split("::")[1]) for name in variables.split()]
    return np.array([values[:, abs(x) < 0.5] for values, x in found])


@pytest.mark.parametrize(("order", "conformal_factor"), [(2, "phi"), (4, "W")])
def test_dissipation_weakens_as_W(blackthorn, order, conformal_factor):
    variables = "ADMBase::gxx ADMBase::alp ADMBase::betax ADMBase::Ktrace BSSN::cf BSSN::Gammax"
    scheme = WAVE | {
        "ADMBase::shift_evolution_method": "Gamma-driver",
        "Derivatives::order": order,
        "BSSN::conformal_factor": conformal_factor,
    }
    choices = [
        {},
        {"Derivatives::dissipation": 0.5},
        {"Derivatives::dissipation": 0.5, "Derivatives::weaken_dissipation": True},
    ]
    none, full, weak = (lines(blackthorn, 8, variables, scheme | choice) for choice in choices)
    w = none[0, 0] ** (-1 / 6)
    assert abs(full - none)[1:, 1].max(axis=1).min() > 1e-6
    assert (weak - none)[1:, 1] == pytest.approx(w * (full - none)[1:, 1], abs=1e-13)


def test_the_slow_start_pulls_the_lapse_towards_W_and_fades(blackthorn):
    step = 0.25 / 12
    slow = {
        "AlgebraicSlicing::slow_start": 0.6,
        "AlgebraicSlicing::slow_start_time": step,
        "AlgebraicSlicing::advect_lapse": False,
        "Cactus::cctk_itlast": 3,
    }
    variables = "ADMBase::alp ADMBase::Ktrace ADMBase::gxx ADMBase::gyy ADMBase::gzz"
    alpha, trace, *metric = lines(blackthorn, 12, variables, WAVE | slow | {"BSSN::unit_determinant": True})
    w = np.prod(metric, axis=0) ** (-1 / 6)
    fading = np.exp(-(np.arange(4)[:, None] ** 2) / 2)
    expected = -2 * alpha * trace - 0.6 * fading * w * (alpha - w)
    assert np.diff(alpha, axis=0) / step == pytest.approx(expected[:-1], abs=1e-11)


def test_the_hamiltonian_constraint_drives_phi(blackthorn):
    """A linear wave breaks the constraint at second order in its amplitude."""
    wave = {"Exact::solution": "linear wave", "Exact::amplitude": 0.1, "Derivatives::order": 6}
    (free, ham), (damped, _) = (
        lines(blackthorn, 48, "BSSN::cf ADMConstraints::ham", wave | {"BSSN::hamiltonian_damping": strength})
        for strength in (0, 0.4)
    )
    assert abs(ham[0]).max() > 0.1
    assert (free - damped)[1] * 64 * 48**2 / 0.4 == pytest.approx(ham[0], abs=2e-4)
