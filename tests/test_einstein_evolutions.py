"""Whole evolutions of spacetimes whose fate is known."""

import numpy as np
import pytest
from scipy.optimize import brentq
from spacetimes import WITH_BSSN, line, observed_order, thin_periodic_grid

ADM = {"ADMBase::evolution_method": "ADM"}
BSSN = {"ADMBase::evolution_method": "BSSN", "BSSN::variant": "AFA"}
BOTH = pytest.mark.parametrize("formulation", [ADM, BSSN], ids=["ADM", "BSSN"])


def until(time):
    return {"Cactus::terminate": "time", "Cactus::cctk_final_time": time}


def wave_order(blackthorn, settings, order=2, points=24, parameters=WITH_BSSN):
    def error(points):
        # Δt ∝ Δx^(3/2) keeps RK4's error at sixth order.
        steps = round(2 * points * (points / 16) ** 0.5) if order == 6 else 2 * points
        run = thin_periodic_grid(points, order // 2) | {
            "Derivatives::order": order,
            "MoL::ODE_Method": "ICN" if order == 2 else "RK4",
            "time::dtfac": 0.4 * points / steps,
            "Cactus::cctk_itlast": steps,
            "IOScalar::outScalar_vars": "Exact::metric_error",
            "IOScalar::outScalar_every": steps,
        }
        result = blackthorn.run(parameters, settings | run)
        return [result.last(f"{name}_error.norm2") for name in ("gxx", "gyy")]

    return observed_order(error(points), error(2 * points))


GAUGE_WAVE = {"Exact::solution": "gauge wave", "Exact::amplitude": 0.1, "ADMBase::lapse_evolution_method": "harmonic"}
SHIFTED = {
    "Exact::solution": "shifted gauge wave",
    "ADMBase::initial_shift": "exact",
    "ADMBase::shift_evolution_method": "exact",
}


@pytest.mark.parametrize("shift", [{}, SHIFTED], ids=["plain", "shifted"])
@pytest.mark.parametrize(("formulation", "order"), [(ADM, 2), (BSSN, 2), (BSSN, 4), (BSSN, 6)])
def test_gauge_wave_converges(blackthorn, formulation, order, shift):
    assert wave_order(blackthorn, formulation | GAUGE_WAVE | shift, order) == pytest.approx(order, abs=0.05 * order)


@BOTH
def test_linear_wave_converges(blackthorn, formulation):
    wave = {"Exact::solution": "linear wave", "Exact::amplitude": 1e-7}
    assert wave_order(blackthorn, formulation | wave) == pytest.approx(2, abs=0.1)


@BOTH
def test_geodesic_slicing_takes_the_throat_to_the_singularity_at_pi_m(blackthorn, formulation):
    spacing = 0.08
    settings = formulation | until(4)
    settings |= {
        "Exact::solution": "Schwarzschild",
        "Exact::static_conformal": True,
        "ADMBase::initial_lapse": "one",
        "ADMBase::lapse_evolution_method": "geodesic",
        "grid::domain": "octant",
        "grid::dxyz": spacing,
        "driver::global_nsize": 26,
        "IOASCII::out1D_vars": "ADMBase::gyy",
        "IOASCII::out1D_every": 100,
    }
    result = blackthorn.run(WITH_BSSN, settings, status=3)
    assert result.summary["time"] == pytest.approx(np.pi, rel=0.1)

    # On the way, its areal radius follows the cycloid R = 1 + cos η, t = η + sin η.
    gyy, x = line(result, "gyy")
    r = np.sqrt(x**2 + spacing**2 / 2)
    eta = brentq(lambda eta: eta + np.sin(eta) - 2, 0, np.pi)
    assert np.interp(0.5, r[1:], (r * np.sqrt(gyy[1]))[1:]) == pytest.approx(1 + np.cos(eta), rel=0.03)


def test_bssn_converges_at_eighth_order(blackthorn):
    """A diagonal wave needs mixed derivatives. The steps are so short that the integrator adds no error."""

    def error(points):
        run = thin_periodic_grid(points, 4) | {
            "driver::global_ny": points + 8,
            "Exact::direction": "xy",
            "Exact::wavelength": 0.5**0.5,
            "Exact::amplitude": 1e-3,
            "Derivatives::order": 8,
            "MoL::ODE_Method": "RK4",
            "time::dtfac": 2e-4 * points,
            "Cactus::cctk_itlast": 10,
            "IOScalar::outScalar_vars": "Exact::curv_error",
            "IOScalar::outScalar_every": 10,
        }
        result = blackthorn.run(WITH_BSSN, BSSN | GAUGE_WAVE | run)
        return [result.last(f"{name}_error.norm2") for name in ("kxx", "kxy")]

    assert observed_order(error(16), error(32)) == pytest.approx(8, abs=0.4)
