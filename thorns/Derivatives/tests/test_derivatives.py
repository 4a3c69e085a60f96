"""The stencils, through their effect on WaveToy. BSSN's tests cover mixed derivatives and advection."""

import math

import pytest
from modes import MODE, line_grid, wave_numbers


@pytest.mark.parametrize("order", [2, 4, 6, 8])
def test_convergence(blackthorn, order):
    def error(points):
        step = {"time::timestep_method": "given", "time::timestep": 2.5e-4, "Cactus::cctk_itlast": 40}
        scheme = {"Derivatives::order": order, "MoL::ODE_Method": "RK4"}
        return blackthorn.run(MODE, line_grid(points, 4, 4) | step | scheme).last("phi_error.norm2")

    # A wider stencil needs more points before its leading error dominates.
    points = max(12, 2 * order)
    assert math.log2(error(points) / error(2 * points)) == pytest.approx(order, abs=0.1)


@pytest.mark.parametrize("order", [2, 4, 6, 8])
@pytest.mark.parametrize("cycles", [2, 4])
def test_dissipation_damps_a_mode_at_the_known_rate(blackthorn, order, cycles):
    """The rate is ε sin^(order + 2)(k Δx / 2) / Δx. One Euler step from rest changes φ by nothing else."""
    scheme = {"Derivatives::order": order, "Derivatives::dissipation": 0.4, "ICN::iterations": 1, "time::dtfac": 0.5}
    result = blackthorn.run(MODE, line_grid(8, width=5) | wave_numbers(cycles) | scheme)
    assert result.last("phi.maximum") == pytest.approx(1 - 0.2 * math.sin(math.pi * cycles / 8) ** (order + 2))


def test_too_few_ghosts_are_refused(blackthorn):
    settings = {"Derivatives::order": 4, "Derivatives::upwind": True, "driver::ghost_size": 2}
    assert "need driver::ghost_size = 3" in blackthorn.refuses(MODE, settings)
