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


@pytest.mark.parametrize("order", [2, 4, 6, 8])
@pytest.mark.parametrize("upwind", [False, True])
def test_the_rate_converges(blackthorn, order, upwind):
    """With γ_xx = 1 + H, β^x is −H / (1 + H) and Γ̃^x is −∂_x (1 + H)^(−2/3)."""

    def error(points):
        x, _, _, rate = first_step(blackthorn, points, order, {"Derivatives::upwind": upwind})
        h, slope = AMPLITUDE * np.sin(2 * np.pi * x), 2 * np.pi * AMPLITUDE * np.cos(2 * np.pi * x)
        exact = h * slope / (1 + h) ** 3 + MU * 2 / 3 * slope / (1 + h) ** (5 / 3) + ETA * h / (1 + h)
        return (rate - exact) / np.sqrt(points)

    points = max(48, 8 * order)
    assert observed_order(error(points), error(2 * points)) == pytest.approx(order, abs=0.15)


@pytest.mark.parametrize("order", [2, 4, 6, 8])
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


def radial(profile):
    return lambda x, _h, _slope: ETA * profile(np.sqrt(x**2 + 0.5 / 48**2) / 0.2)


def near_punctures(_x, h, slope):
    """W is (1 + H)^(−1/6)."""
    steepness = abs(slope) / 6 * (1 + h) ** (-7 / 6)
    return np.where(h > 0, np.minimum(ETA, 0.1 * steepness / (1 - (1 + h) ** (-1 / 3))), ETA)


@pytest.mark.parametrize(
    ("profile", "size", "eta"),
    [
        ("inverse distance", {"GammaDriver::eta_radius": 0.2}, radial(lambda r: np.minimum(1, 1 / r))),
        ("inverse square", {"GammaDriver::eta_radius": 0.2}, radial(lambda r: 1 / (1 + r**2))),
        ("punctures", {"GammaDriver::eta_factor": 0.1}, near_punctures),
    ],
)
def test_eta_has_its_profile(blackthorn, profile, size, eta):
    settings = {"GammaDriver::advect_shift": False, "GammaDriver::eta_profile": profile} | size
    x, beta, gamma, rate = first_step(blackthorn, 48, 6, settings)
    expected = eta(x, AMPLITUDE * np.sin(2 * np.pi * x), 2 * np.pi * AMPLITUDE * np.cos(2 * np.pi * x))
    assert expected.min() < ETA / 2
    assert (MU * gamma - rate) / beta == pytest.approx(expected, abs=1e-4)


def test_B_starts_at_zero(blackthorn):
    _, _, gamma, rate = first_step(
        blackthorn, 12, 4, {"GammaDriver::form": "B field", "GammaDriver::advect_shift": False}
    )
    assert abs(gamma).max() > 0.5 and not rate.any()


@pytest.mark.parametrize("advect", [False, True])
def test_the_B_field_integrates_to_the_other_form(blackthorn, advect):
    """With a constant η, and β = Γ̃ = 0 at first, μ B stays μ Γ̃ − η β."""
    hole = {
        "Exact::solution": "Schwarzschild",
        "ADMBase::initial_lapse": "pre-collapsed",
        "grid::domain": "octant",
        "grid::dxyz": 0.4,
        "driver::global_nsize": 14,
        "driver::ghost_size": 3,
        "Derivatives::order": 4,
        "Derivatives::upwind": True,
        "Derivatives::dissipation": 0.1,
        "MoL::ODE_Method": "RK4",
        "GammaDriver::advect_shift": advect,
        "Cactus::cctk_itlast": 12,
        "IOASCII::out1D_every": 12,
        "IOASCII::out1D_vars": "ADMBase::betax BSSN::Gammax",
    }
    integrated = blackthorn.run(DRIVER, hole)
    driven = blackthorn.run(
        DRIVER,
        hole | {"GammaDriver::form": "B field", "IOASCII::out1D_vars": "ADMBase::betax GammaDriver::Bx"},
        "--poison",
    )
    beta, gamma = line(integrated, "betax")[0][1], line(integrated, "Gammax")[0][1]
    assert abs(beta).max() > 1e-4
    assert line(driven, "betax")[0][1] == pytest.approx(beta, abs=1e-12)
    assert line(driven, "Bx")[0][1] == pytest.approx(gamma - beta / 0.75, abs=1e-12)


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
