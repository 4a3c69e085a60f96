"""The shift's rate on the shifted gauge wave, and the stability of the whole moving-puncture scheme."""

import numpy as np
import pytest
from spacetimes import WITH_BSSN, line, observed_order, thin_periodic_grid

DRIVER = (
    WITH_BSSN
    + """
ActiveThorns = "GammaDriver"
ADMBase::evolution_method = "BSSN"
ADMBase::lapse_evolution_method = "1+log"
ADMBase::shift_evolution_method = "Gamma-driver"
BSSN::conformal_factor = "W"
BSSN::ricci_scalar = "computed"
BSSN::unit_determinant = yes
"""
)
AMPLITUDE, MU, ETA = 0.3, 0.6, 1.7


def first_step(blackthorn, points, order, settings):
    """x, β^x, Γ̃^x and the rate of β^x in the interior, from one Euler step."""
    ghosts = order // 2 + 1
    wave = {
        "Exact::solution": "shifted gauge wave",
        "Exact::amplitude": AMPLITUDE,
        "ADMBase::initial_shift": "exact",
        "GammaDriver::mu": MU,
        "GammaDriver::eta": ETA,
        "Derivatives::order": order,
        "ICN::iterations": 1,
        "Cactus::cctk_itlast": 1,
        "IOASCII::out1D_vars": "ADMBase::betax BSSN::Gammax",
    }
    result = blackthorn.run(DRIVER, thin_periodic_grid(points, ghosts) | wave | settings)
    (beta, x), (gamma, _) = line(result, "betax"), line(result, "Gammax")
    inside = abs(x) < 0.5
    return x[inside], beta[0, inside], gamma[0, inside], (beta[1] - beta[0])[inside] * points / 0.25


@pytest.mark.parametrize("order", [2, 4, 6])
@pytest.mark.parametrize("upwind", [False, True])
def test_the_rate_converges(blackthorn, order, upwind):
    """With γ_xx = 1 + H, β^x is −H / (1 + H) and Γ̃^x is −∂_x (1 + H)^(−2/3)."""

    def error(points):
        x, _, _, rate = first_step(blackthorn, points, order, {"Derivatives::upwind": upwind})
        h, slope = AMPLITUDE * np.sin(2 * np.pi * x), 2 * np.pi * AMPLITUDE * np.cos(2 * np.pi * x)
        exact = h * slope / (1 + h) ** 3 + MU * 2 / 3 * slope / (1 + h) ** (5 / 3) + ETA * h / (1 + h)
        return (rate - exact) / np.sqrt(points)

    assert observed_order(error(48), error(96)) == pytest.approx(order, abs=0.15)


@pytest.mark.parametrize("order", [2, 4, 6])
def test_upwinding_leans_one_point_along_the_shift(blackthorn, order):
    points = 12
    _, beta, gamma, rate = first_step(blackthorn, points, order, {"Derivatives::upwind": True})

    def slope(lean):
        offsets = np.arange(order + 1) - order // 2 + lean
        weights = np.linalg.solve(np.vander(offsets, increasing=True).T, np.eye(order + 1)[1])
        return points * sum(weight * np.roll(beta, -offset) for weight, offset in zip(weights, offsets, strict=True))

    advection = beta * np.where(beta > 0, slope(1), slope(-1))
    assert rate == pytest.approx(advection + MU * gamma - ETA * beta, abs=1e-11)


def test_advection_can_be_left_out(blackthorn):
    _, beta, gamma, rate = first_step(blackthorn, 12, 4, {"GammaDriver::advect_shift": False})
    assert rate == pytest.approx(MU * gamma - ETA * beta, abs=1e-11)


def noise_growth(blackthorn, crossings, settings):
    """The factors by which the largest errors of γ_ij and K_ij grow while the time doubles, at the end of a run."""
    names = ("gxx_error", "gxy_error", "gyy_error", "kxx_error", "kyz_error")
    noise = {
        "Exact::noise": 1e-10,
        "Derivatives::order": 4,
        "Derivatives::upwind": True,
        "MoL::ODE_Method": "RK4",
        "time::dtfac": 0.45,
        "Cactus::terminate": "time",
        "Cactus::cctk_final_time": crossings,
        "IOScalar::outScalar_vars": " ".join(f"Exact::{name}" for name in names),
        "IOScalar::outScalar_reductions": "norm_inf",
        "IOScalar::outScalar_every": crossings // 10,
    }
    result = blackthorn.run(DRIVER, thin_periodic_grid(16, 3) | noise | settings)
    series = [result.series(f"{name}.norm_inf") for name in names]
    return np.array([errors.max() / errors[times <= crossings / 2].max() for times, errors in series])


# The mean of K_ij stretches the periodic box steadily, so the metric's error doubles with the time.
LINEAR = 2.1


@pytest.mark.parametrize("dissipation", [0, 0.1])
@pytest.mark.parametrize("crossings", [20, pytest.param(1000, marks=pytest.mark.slow)])
def test_noise_grows_at_most_linearly(blackthorn, crossings, dissipation):
    assert noise_growth(blackthorn, crossings, {"Derivatives::dissipation": dissipation}).max() < LINEAR


def test_the_noise_shows_a_weak_instability(blackthorn):
    """RK2 amplifies undamped waves."""
    assert noise_growth(blackthorn, 20, {"MoL::ODE_Method": "RK2", "time::dtfac": 0.1}).min() > LINEAR


@pytest.mark.parametrize(
    "settings",
    [
        {"ADMBase::evolution_method": "ADM"},
        {"BSSN::variant": "Res", "BSSN::conformal_factor": "phi"},
        {"BSSN::variant": "custom", "BSSN::evolve_gamma": False, "BSSN::conformal_factor": "phi"},
    ],
)
def test_the_driver_needs_an_evolved_connection(blackthorn, settings):
    assert "the Gamma-driver needs BSSN" in blackthorn.refuses(DRIVER, settings)


def test_too_much_damping_gets_a_warning(blackthorn):
    assert "is unstable; keep it below 2" in blackthorn.check(DRIVER, {"GammaDriver::eta": 100}).output
