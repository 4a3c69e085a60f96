"""The right-hand sides of ADM and BSSN against the exact rates, on spacetimes where no term vanishes.

One tiny Euler step from exact data leaves an error of Δt times the error of the rates.
"""

import pytest
from spacetimes import GENERIC, TENSOR, WITH_BSSN, Probe, observed_order

TIME_STEP = 1e-7
CONNECTION = ["Gammax", "Gammay", "Gammaz"]
ERRORS = [[f"g{ij}_error" for ij in TENSOR], [f"k{ij}_error" for ij in TENSOR]]


def rate_errors(blackthorn, settings, spacing, order, parameters):
    """Of γ_ij and K_ij, and of Γ̃^i if it is evolved."""
    probe = Probe(spacing, order)
    has_connection = settings.get("BSSN::variant", "Res") != "Res"
    groups = "Exact::metric_error Exact::curv_error" + has_connection * " BSSN::Gamma"
    settings = settings | probe.settings | {"IOASCII::out1D_vars": groups}
    step = {"ICN::iterations": 1, "time::dtfac": TIME_STEP / spacing, "Cactus::cctk_itlast": 1}
    stepped = blackthorn.run(parameters, settings | step)
    errors = [probe.values(stepped, names) for names in ERRORS]
    if has_connection:
        # Γ̃^i reaches γ_ij and K_ij only at higher order in Δt. Data that starts a step later has its exact value.
        later = blackthorn.run(parameters, settings | {"Exact::time_offset": TIME_STEP})
        errors.append(probe.values(stepped, CONNECTION) - probe.values(later, CONNECTION))
    return [error / TIME_STEP for error in errors]


def assert_converges(blackthorn, settings, order=2, parameters=WITH_BSSN):
    spacing = {2: 0.05, 4: 0.2, 6: 0.2}[order]
    coarse, fine = (rate_errors(blackthorn, settings, h, order, parameters) for h in (spacing, spacing / 2))
    orders = [observed_order(*pair) for pair in zip(coarse, fine, strict=True)]
    assert orders == pytest.approx([order] * len(orders), abs=0.05 * order)


def bssn(variant, **choices):
    return {"ADMBase::evolution_method": "BSSN", "BSSN::variant": variant} | {
        f"BSSN::{name}": value for name, value in choices.items()
    }


@pytest.mark.parametrize("spacetime", GENERIC)
def test_adm(blackthorn, spacetime):
    assert_converges(blackthorn, GENERIC[spacetime] | {"ADMBase::evolution_method": "ADM"})


@pytest.mark.parametrize("ricci_scalar", ["constraint", "computed"])
@pytest.mark.parametrize("spacetime", ["vacuum", "matter-psi"])
@pytest.mark.parametrize("variant", ["Res", "Gam", "Mom", "AFA"])
def test_bssn_variants(blackthorn, variant, spacetime, ricci_scalar):
    assert_converges(blackthorn, GENERIC[spacetime] | bssn(variant, ricci_scalar=ricci_scalar))


@pytest.mark.parametrize("order", [2, 4, 6])
@pytest.mark.parametrize(("conformal_factor", "spacetime"), [("phi", "matter"), ("phi", "matter-psi"), ("W", "matter")])
def test_bssn_orders_and_conformal_factors(blackthorn, spacetime, conformal_factor, order):
    assert_converges(blackthorn, GENERIC[spacetime] | bssn("AFA", conformal_factor=conformal_factor), order)
