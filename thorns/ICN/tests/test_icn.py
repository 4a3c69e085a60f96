"""The paper's appendix."""

import math

import pytest
from modes import growth


@pytest.mark.parametrize(("iterations", "expected"), [(1, 2), (2, 1.25), (3, 0.8125), (4, 0.953125), (5, 1.05078125)])
def test_amplification_at_unit_phase(blackthorn, iterations, expected):
    factor, log = growth(blackthorn, 0.5, settings={"ICN::iterations": iterations})
    assert factor == pytest.approx(expected, rel=1e-12)
    assert ("unstable" in log) == (expected > 1)


@pytest.mark.parametrize("dimensions", [1, 2, 3])
def test_the_courant_limit(blackthorn, dimensions):
    limit = 1 / math.sqrt(dimensions)
    below, quiet = growth(blackthorn, 0.999 * limit, dimensions)
    above, warning = growth(blackthorn, 1.001 * limit, dimensions)
    assert below < 1 < above
    assert "unstable" not in quiet and f"Courant limit of {limit:.4g}" in warning


def test_the_iteration_converges_only_below_the_limit(blackthorn):
    many = {"ICN::iterations": 200}
    assert growth(blackthorn, 0.9, settings=many)[0] == pytest.approx(1, abs=1e-7)
    assert growth(blackthorn, 1.1, settings=many)[0] > 1e12


def test_check_warns_about_an_unstable_choice(blackthorn):
    assert "ICN with 2 iterations is unstable" in blackthorn.check("wave/standing.par", {"ICN::iterations": 2}).output
    assert "Courant limit" in blackthorn.check("wave/standing.par", {"time::dtfac": 0.6}).output
