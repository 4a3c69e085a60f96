"""On a linear equation, a method of order n with n stages is the Taylor series of exp(z) up to zⁿ."""

import math

import pytest
from modes import MODE, growth, line_grid, wave_numbers


@pytest.mark.parametrize("order", [2, 3, 4])
@pytest.mark.parametrize("phase", [0.7, 1.6])
def test_amplification(blackthorn, order, phase):
    taylor = sum((1j * phase) ** n / math.factorial(n) for n in range(order + 1))
    factor, _ = growth(blackthorn, phase / 2, settings={"MoL::ODE_Method": f"RK{order}"})
    assert factor == pytest.approx(abs(taylor) ** 2, rel=1e-12)


@pytest.mark.parametrize("order", [2, 3, 4])
def test_convergence_over_many_steps(blackthorn, order):
    def error(steps):
        exact_in_space = line_grid(64, width=3) | wave_numbers(1) | {"Derivatives::order": 6}
        method = {"MoL::ODE_Method": f"RK{order}", "WaveToy::initial_data": "plane", "Cactus::cctk_itlast": steps}
        step = {"time::dtfac": 8 / steps}
        return blackthorn.run(MODE, exact_in_space | method | step, "--poison").last("phi_error.norm2")

    assert math.log2(error(4) / error(8)) == pytest.approx(order, abs=0.15)
