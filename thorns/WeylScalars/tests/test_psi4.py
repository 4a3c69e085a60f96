"""Ψ₄ of a plane wave, of black holes and of matter without Weyl curvature."""

import numpy as np
import pytest

SPACE = """
ActiveThorns = "CartGrid3D Time MoL ICN Boundary Derivatives ADMBase StaticConformal TmunuBase"
ActiveThorns = "Exact WeylScalars IOUtil IOASCII"
Cactus::cctk_itlast = 0
ADMBase::initial_data = "exact"
IOASCII::out2D_every = 1
IOASCII::out2D_vars = "WeylScalars::Psi4"
"""


def psi4(blackthorn, cells, length, order, settings):
    """Positions and Ψ₄ on a plane of the interior."""
    grid = {"driver::global_nsize": cells + order, "driver::ghost_size": order // 2, "grid::dxyz": length / cells}
    run = blackthorn.run(SPACE, grid | {"Derivatives::order": order} | settings)
    real, imaginary = (np.loadtxt(run.directory / f"Psi4{part}.xy.asc") for part in "ri")
    inside = np.all(abs(real[:, 9:12]) < length / 2, axis=1)
    return real[inside, 9:12], real[inside, 12] + 1j * imaginary[inside, 12]


def tetrad(x):
    """The radial unit vector and m̄ in flat space."""
    r = x / np.linalg.norm(x, axis=1, keepdims=True)
    phi = np.cross([0, 0, 1], r)
    phi /= np.linalg.norm(phi, axis=1, keepdims=True)
    return r, (np.cross(phi, r) - 1j * phi) / np.sqrt(2)


def plane_wave_psi4(x, amplitude):
    """R_αβγδ n^α m̄^β n^γ m̄^δ for h_yy = −h_zz = A sin k(x − t), with n = (t − r) / √2 and the sign of ḧ₊ − iḧ×."""
    k = 2 * np.pi
    r, m = tetrad(x)
    transverse = (1 + r[:, :1]) * m - m[:, :1] * r
    return -(k**2) * amplitude * np.sin(k * x[:, 0]) * (transverse[:, 1] ** 2 - transverse[:, 2] ** 2) / 4


def test_the_reference_is_the_second_derivative_of_the_strain_where_the_wave_goes_outwards():
    """On the x axis e_θ = −z and e_φ = y, so h₊ = h_zz. On the other side the wave comes in."""
    assert plane_wave_psi4(np.array([[0.25, 0, 0], [-0.25, 0, 0]]), 1) == pytest.approx([(2 * np.pi) ** 2, 0])


@pytest.mark.parametrize("order", [2, 4, 6])
def test_linear_wave(blackthorn, order):
    settings = {
        "driver::periodic": True,
        "Exact::solution": "linear wave",
        "Exact::amplitude": 1e-7,
        "IOASCII::out2D_xyplane_z": 0.1,
    }

    def error(cells):
        x, values = psi4(blackthorn, cells, 1, order, settings)
        return np.sqrt(np.mean(abs(values - plane_wave_psi4(x, 1e-7)) ** 2))

    assert np.log2(error(12) / error(24)) == pytest.approx(order, abs=0.2)


def test_a_displaced_black_hole(blackthorn):
    """The tidal field of Schwarzschild is M (δ_ij − 3 n_i n_j) / R³, and the triad is flat space's, rescaled."""
    centre = np.array([0.4, -0.3, 2])
    settings = {"Exact::solution": "Schwarzschild", "Exact::static_conformal": True}
    x, values = psi4(blackthorn, 8, 2, 2, settings | {f"Exact::centre[{axis}]": centre[axis] for axis in range(3)})
    r = np.linalg.norm(x - centre, axis=1)
    along_m = np.sum(tetrad(x)[1] * (x - centre), axis=1) / r
    assert values == pytest.approx(3 * along_m**2 / (r * (1 + 0.5 / r) ** 2) ** 3, abs=1e-12)


def test_flat_space_on_a_warped_slice(blackthorn):
    """The curvature of the slice and the terms in K_ij cancel."""
    settings = {"Exact::solution": "Minkowski", "Exact::warp": 0.2}
    coarse, fine = (np.sqrt(np.mean(abs(psi4(blackthorn, cells, 4, 4, settings)[1]) ** 2)) for cells in (12, 24))
    assert np.log2(coarse / fine) == pytest.approx(4, abs=0.3)


def test_a_grid_with_points_on_the_axis(blackthorn):
    settings = {"driver::periodic": True, "Exact::solution": "linear wave", "grid::avoid_origin": False}
    x, values = psi4(blackthorn, 9, 1, 2, settings)
    assert np.all(x == 0, axis=1).any()
    assert np.isfinite(values).all()
