import numpy as np
import pytest
from spacetimes import TENSOR, line

DATA = """
ActiveThorns = "CartGrid3D Time MoL ICN Boundary Derivatives ADMBase StaticConformal TmunuBase"
ActiveThorns = "MisnerData ADMConstraints IOUtil IOScalar IOASCII"
ADMBase::initial_data = "misner_bh"
Cactus::cctk_itlast = 0
driver::global_nsize = 9
grid::dxyz = 0.3
IOScalar::outScalar_every = 1
IOASCII::out1D_every = 1
"""
THROUGH_ORIGIN = {"grid::avoid_origin": False}


def test_reference_values(blackthorn):
    result = blackthorn.run(DATA, THROUGH_ORIGIN | {"IOASCII::out1D_vars": "StaticConformal::psi ADMBase::gxx"})
    scalars = result.summary["scalars"]
    assert scalars["MisnerData::adm_mass"] == pytest.approx(1.0079161042, abs=1e-9)
    assert scalars["MisnerData::throat_position"] == pytest.approx(1.02486, abs=1e-5)
    assert scalars["MisnerData::throat_radius"] == pytest.approx(0.22436, abs=1e-5)
    psi, x = line(result, "psi")
    assert psi[0, x == 0] == pytest.approx([1.4930586422], abs=1e-9)
    assert line(result, "gxx")[0] == pytest.approx(psi**4, rel=1e-14)


def test_derivatives_are_those_of_the_series(blackthorn):
    def psi(x):
        n = 0.8 * np.arange(1, 60)
        return 1 + sum(np.sum(1 / np.sinh(n) / np.hypot(np.hypot(*x[:2]), x[2] + s / np.tanh(n))) for s in (1, -1))

    def gradient(f):
        return lambda x: np.array([f(x + step) - f(x - step) for step in 1e-4 * np.eye(3)]) / 2e-4

    groups = "StaticConformal::confac_1derivs StaticConformal::confac_2derivs"
    place = {"IOASCII::out1D_xline_y": 0.45, "IOASCII::out1D_xline_z": -0.75}
    result = blackthorn.run(DATA, {"MisnerData::mu": 0.8, "IOASCII::out1D_vars": groups} | place)
    x = np.array([line(result, "psix")[1][2], 0.45, -0.75])
    first, second = ([line(result, f"psi{name}")[0][0, 2] for name in names] for names in ("xyz", TENSOR))
    assert first == pytest.approx(gradient(psi)(x) / psi(x), abs=1e-6)
    assert second == pytest.approx(gradient(gradient(psi))(x)[np.triu_indices(3)] / psi(x), abs=1e-6)


def test_constraint_holds_to_round_off(blackthorn):
    result = blackthorn.run(DATA, {"grid::domain": "octant", "IOScalar::outScalar_vars": "ADMConstraints::ham"})
    assert result.last("ham.norm_inf") < 1e-13


def assert_lapse_collapses_and_peak_grows(result):
    """Along x, in the plane between the holes."""
    alpha, grr = line(result, "alp")[0], line(result, "conformal_grr")[0]
    assert abs(alpha[-1, 0]) < 0.05
    assert np.all(np.diff(alpha[:, -1]) < 0)
    assert np.all(np.diff(grr.max(axis=1)) > 0)
    return grr[-1].max()


def test_grid_stretching_begins(blackthorn):
    coarse = {"driver::global_nsize": 18, "grid::dxyz": 0.25, "Cactus::cctk_final_time": 12, "IOASCII::out1D_every": 48}
    assert assert_lapse_collapses_and_peak_grows(blackthorn.run("misner/small.par", coarse)) > 2


@pytest.mark.slow
def test_af2_passes_24_masses(blackthorn):
    result = blackthorn.run("misner/small.par")
    assert result.summary["time"] > 24 * result.summary["scalars"]["MisnerData::adm_mass"]
    assert assert_lapse_collapses_and_peak_grows(result) > 10


@pytest.mark.parametrize("mu", [0, -1, 1e-9])
def test_senseless_mu_is_refused(blackthorn, mu):
    assert "MisnerData::mu" in blackthorn.refuses(DATA, {"MisnerData::mu": mu})


def test_grid_point_on_a_pole_is_refused(blackthorn):
    assert "on the singularity" in blackthorn.refuses(DATA, THROUGH_ORIGIN | {"grid::dxyz": 0.5})
