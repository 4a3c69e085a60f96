import numpy as np
import pytest
from spacetimes import BASE, KERR, Probe, line, observed_order, thin_periodic_grid

METHOD = "ADMBase::lapse_evolution_method"
BONA_MASSO = {METHOD: "bona-masso", "AlgebraicSlicing::N": 1.5, "AlgebraicSlicing::kappa": 0.7}
FAMILIES = {
    "1+log": ({METHOD: "1+log"}, lambda alpha: 2 / alpha),
    "1+log-N": ({METHOD: "1+log", "AlgebraicSlicing::N": 1}, lambda alpha: 1 / alpha),
    "harmonic": ({METHOD: "harmonic"}, lambda alpha: 1),
    "f-constant": (BONA_MASSO | {"AlgebraicSlicing::f": "constant"}, lambda alpha: 1.5),
    "f-1+log": (BONA_MASSO | {"AlgebraicSlicing::f": "1+log"}, lambda alpha: 1.5 / alpha),
    "f-shock-avoiding": (BONA_MASSO | {"AlgebraicSlicing::f": "shock-avoiding"}, lambda alpha: 1 + 0.7 / alpha**2),
}


def measured_rate(blackthorn, settings):
    """∂_t α, α and K along x, away from the ends."""
    step = {"Cactus::cctk_itlast": 1, "ICN::iterations": 1, "IOASCII::out1D_vars": "ADMBase::alp ADMAnalysis::trK"}
    result = blackthorn.run(BASE, settings | step | {"ADMBase::evolution_method": "ADM"})
    alpha, trace = line(result, "alp")[0][:, 1:-1], line(result, "trK")[0][:, 1:-1]
    return (alpha[1] - alpha[0]) / (0.25 * settings["grid::dxyz"]), alpha[0], trace[0]


@pytest.mark.parametrize("family", FAMILIES)
def test_evolved_lapse_has_the_bona_masso_rate(blackthorn, family):
    settings, f = FAMILIES[family]
    unadvected = KERR | Probe(0.1).settings | {"AlgebraicSlicing::advect_lapse": False}
    rate, alpha, trace = measured_rate(blackthorn, unadvected | settings)
    assert rate == pytest.approx(-f(alpha) * alpha**2 * trace, rel=1e-10)


def test_lapse_is_advected_by_default(blackthorn):
    # The shifted gauge wave is harmonically sliced, so the advected rate is the exact one.
    wave = {"Exact::solution": "shifted gauge wave", "Exact::amplitude": 0.3, "ADMBase::initial_shift": "exact"}
    rate, alpha, _ = measured_rate(blackthorn, wave | thin_periodic_grid(128) | {METHOD: "harmonic"})
    x = (np.arange(len(alpha)) - len(alpha) / 2 + 0.5) / 128
    assert rate == pytest.approx(0.3 * np.pi * alpha**3 * np.cos(2 * np.pi * x), abs=2e-3)


@pytest.mark.parametrize("family", ["1+log", "harmonic", "f-constant", "f-shock-avoiding"])
def test_two_forms_differ_only_by_the_time_integrator(blackthorn, family):
    def difference(steps):
        settings = thin_periodic_grid(16) | FAMILIES[family][0]
        settings |= {
            "Exact::solution": "gauge wave",
            "Exact::amplitude": 0.2,
            "ADMBase::evolution_method": "ADM",
            "time::dtfac": 2 / steps,
            "Cactus::cctk_itlast": steps,
            "IOASCII::out1D_vars": "ADMBase::alp",
        }
        evolved, integrated = (
            line(blackthorn.run(BASE, settings | {"AlgebraicSlicing::form": form}), "alp")[0]
            for form in ("evolved", "integrated")
        )
        assert abs(evolved[-1] - evolved[0]).max() > 0.05
        return evolved[-1] - integrated[-1]

    assert observed_order(difference(16), difference(32)) == pytest.approx(2, abs=0.15)


def test_geodesic_slicing_needs_a_unit_lapse(blackthorn):
    assert "α = 1" in blackthorn.refuses(BASE, {METHOD: "geodesic"})
