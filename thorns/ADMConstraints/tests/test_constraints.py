import pytest
from spacetimes import BASE, GENERIC, STATIC_FACTOR, Probe, observed_order

NAMES = ["ham", "momx", "momy", "momz"]
OUTPUT = {"IOASCII::out1D_vars": "ADMConstraints::hamiltonian ADMConstraints::momentum"}


@pytest.mark.parametrize("order", [2, 4, 6])
@pytest.mark.parametrize("spacetime", GENERIC)
def test_constraints_of_an_exact_solution_converge_to_zero(blackthorn, spacetime, order):
    coarse, fine = (
        probe.values(blackthorn.run(BASE, GENERIC[spacetime] | probe.settings | OUTPUT), NAMES)
        for probe in (Probe(0.1, order), Probe(0.05, order))
    )
    assert observed_order(coarse[0], fine[0]) == pytest.approx(order, abs=0.1)
    assert observed_order(coarse[1:], fine[1:]) == pytest.approx(order, abs=0.1)


def test_static_factor_is_never_differenced(blackthorn):
    hole = {"Exact::solution": "Schwarzschild", "IOScalar::outScalar_vars": "ADMConstraints::ham"}
    assert blackthorn.run(BASE, hole).last("ham.norm_inf") > 0.1
    assert blackthorn.run(BASE, hole | STATIC_FACTOR).last("ham.norm_inf") < 1e-12
