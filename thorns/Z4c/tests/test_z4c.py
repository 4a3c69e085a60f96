"""Z4c on exact solutions, where it must agree with Einstein, and on data that breaks the constraints."""

import pytest
from spacetimes import GENERIC, WITH_BSSN, line, thin_periodic_grid
from test_einstein_evolutions import GAUGE_WAVE, SHIFTED, until, wave_order
from test_einstein_rates import assert_converges

Z4C = WITH_BSSN + 'ActiveThorns = "Z4c GammaDriver"\nADMBase::evolution_method = "Z4c"\n'


@pytest.mark.parametrize(
    ("spacetime", "conformal_factor", "order"), [("vacuum", "phi", 2), ("matter-psi", "phi", 4), ("matter", "W", 4)]
)
def test_the_rates_converge(blackthorn, spacetime, conformal_factor, order):
    choices = {"BSSN::variant": "AFA", "BSSN::conformal_factor": conformal_factor}
    assert_converges(blackthorn, GENERIC[spacetime] | choices, order, Z4C)


@pytest.mark.parametrize("shift", [{}, SHIFTED], ids=["plain", "shifted"])
def test_the_gauge_wave_converges(blackthorn, shift):
    assert wave_order(blackthorn, GAUGE_WAVE | shift, 4, parameters=Z4C) == pytest.approx(4, abs=0.2)


def test_Theta_grows_at_half_the_hamiltonian_constraint(blackthorn):
    """A linear wave breaks the constraint at second order in its amplitude."""
    settings = {
        "Exact::solution": "linear wave",
        "Exact::amplitude": 0.1,
        "Derivatives::order": 6,
        "ICN::iterations": 1,
        "Cactus::cctk_itlast": 1,
        "IOASCII::out1D_vars": "Z4c::Theta ADMConstraints::ham",
    }
    result = blackthorn.run(Z4C, thin_periodic_grid(48, 3) | settings)
    (theta, x), (ham, _) = line(result, "Theta"), line(result, "ham")
    inside = abs(x) < 0.5
    assert abs(ham[0, inside]).max() > 0.1
    assert theta[1, inside] * 48 / 0.25 == pytest.approx(ham[0, inside] / 2, abs=1e-4)


def noise(blackthorn, crossings, settings):
    names = "Z4c::Theta Exact::gxx_error Exact::gxy_error Exact::gyy_error Exact::kxx_error Exact::kyz_error"
    scheme = {
        "Exact::noise": 1e-10,
        "ADMBase::lapse_evolution_method": "1+log",
        "Derivatives::order": 4,
        "MoL::ODE_Method": "RK4",
        "IOScalar::outScalar_vars": names,
        "IOScalar::outScalar_reductions": "norm2",
        "IOScalar::outScalar_every": crossings,
    }
    result = blackthorn.run(Z4C, thin_periodic_grid(16, 3) | scheme | until(crossings) | settings)
    return {name.split("::")[1]: result.series(f"{name.split('::')[1]}.norm2") for name in names.split()}


@pytest.mark.parametrize("crossings", [20, pytest.param(1000, marks=pytest.mark.slow)])
def test_noise_grows_at_most_linearly(blackthorn, crossings):
    """The mean of K_ij stretches the periodic box steadily, so the metric's error doubles with the time."""
    gauge = {"ADMBase::shift_evolution_method": "Gamma-driver", "BSSN::conformal_factor": "W", "time::dtfac": 0.45}
    for times, errors in noise(blackthorn, crossings, gauge).values():
        assert errors.max() < 2.1 * errors[times <= crossings / 2].max()


def test_the_constraints_are_damped(blackthorn):
    """Resolved waves of the constraints decay as exp(−κ₁ t / 2) or faster. Their mean is no wave, and is left out."""

    def late_amplitude(kappa):
        settings = {
            "Exact::solution": "linear wave",
            "ADMBase::lapse_evolution_method": "1+log",
            "Derivatives::order": 6,
            "MoL::ODE_Method": "RK4",
            "Z4c::kappa1": kappa,
            "IOASCII::out1D_vars": "Z4c::Theta",
            "IOASCII::out1D_every": 5,
        }
        theta, x = line(blackthorn.run(Z4C, thin_periodic_grid(24, 3) | until(5) | settings), "Theta")
        return theta[len(theta) * 4 // 5 :, abs(x) < 0.5].std(axis=1).max()

    assert late_amplitude(1) < 0.14 * late_amplitude(0)


def test_another_variant_is_refused(blackthorn):
    assert "Z4c is built on the variant AFA" in blackthorn.refuses(Z4C, {"BSSN::variant": "Mom"})
