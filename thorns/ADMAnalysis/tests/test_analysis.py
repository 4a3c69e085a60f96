import numpy as np
import pytest
from spacetimes import BASE, KERR, STATIC_FACTOR, TENSOR, Probe


def test_variables_are_the_functions_of_the_slice_that_they_name(blackthorn):
    probe = Probe(0.1)
    groups = "ADMBase::metric ADMBase::curv ADMAnalysis::trK ADMAnalysis::detg ADMAnalysis::radial_metric"
    # Off the diagonal, so that the three directions differ.
    y, z = 0.15, -0.05
    output = {"IOASCII::out1D_vars": groups, "IOASCII::out1D_xline_y": y, "IOASCII::out1D_xline_z": z}
    result = blackthorn.run(BASE, KERR | STATIC_FACTOR | probe.settings | output)

    full = [[0, 1, 2], [1, 3, 4], [2, 4, 5]]
    g, curv = (probe.values(result, [letter + ij for ij in TENSOR])[full] for letter in "gk")
    x = np.array([probe.middle, y, z])
    grr = x @ g @ x / (x @ x)
    psi = 1 + 0.5 / np.linalg.norm(x - probe.middle + probe.PLACE)
    expected = [np.trace(np.linalg.solve(g, curv)), np.linalg.det(g), grr, grr / psi**4]
    assert probe.values(result, ["trK", "detg", "grr", "conformal_grr"]) == pytest.approx(expected, rel=1e-13)
