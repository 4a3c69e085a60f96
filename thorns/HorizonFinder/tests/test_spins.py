"""Spins and masses of Kerr and Bowen-York holes."""

import numpy as np
import pytest

BASE = """
ActiveThorns = "CartGrid3D Time MoL ICN Boundary Derivatives ADMBase StaticConformal TmunuBase"
ActiveThorns = "Interpolation HorizonFinder IOUtil"
Cactus::cctk_itlast = 0
driver::ghost_size = 2
"""
KERR = """
ActiveThorns = "Exact"
driver::global_nsize = 44
grid::dxyz = 0.15
ADMBase::initial_data = "exact"
Exact::solution = "Kerr-Schild"
HorizonFinder::l_max = 12
"""
BOWEN_YORK = """
ActiveThorns = "Multigrid PunctureData"
driver::global_nsize = 36
grid::dxyz = 0.05
ADMBase::initial_data = "punctures"
"""
SKEWED = {"Exact::warp": 0.1, "Exact::boost": "[0.3, 0.2, -0.3]", "Exact::centre": "[0.1, -0.2, 0.15]"}


def spin_row(run):
    """J, |J|, M, |J| / M² and the irreducible mass."""
    row = np.loadtxt(run.directory / "BH_spin.ah1.dat")
    return row[2:5], *row[5:]


@pytest.mark.parametrize("spin", [0, 0.6, -0.9])
def test_kerr_in_skewed_coordinates(blackthorn, spin):
    vector, size, mass, dimensionless, _ = spin_row(blackthorn.run(BASE + KERR, SKEWED | {"Exact::spin": spin}))
    assert [size, mass, dimensionless] == pytest.approx([abs(spin), 1, abs(spin)], abs=1e-3)
    assert np.linalg.norm(vector) == pytest.approx(size)


def test_the_scalars_and_the_sign_on_a_bitant(blackthorn):
    settings = {"Exact::spin": -0.7, "Exact::mass": 1.1, "grid::domain": "bitant"}
    scalars = blackthorn.run(BASE + KERR, settings).summary["scalars"]
    found = [scalars[f"HorizonFinder::{name}"] for name in ("spin_x", "spin_y", "spin_z", "mass", "dimensionless_spin")]
    assert found == pytest.approx([0, 0, -0.7 * 1.1**2, 1.1, 0.7], abs=1e-3)


def test_a_bowen_york_hole_has_the_spin_vector_that_it_was_given(blackthorn):
    spin = [0.2, -0.3, 0.4]
    run = blackthorn.run(BASE + BOWEN_YORK, {f"PunctureData::spin_{x}[0]": s for x, s in zip("xyz", spin, strict=True)})
    vector, size, mass, _, irreducible = spin_row(run)
    assert vector == pytest.approx(spin, rel=1e-3)
    assert mass**2 == pytest.approx(irreducible**2 + size**2 / (4 * irreducible**2))


def test_same_bits(blackthorn):
    settings = SKEWED | {"Exact::spin": 0.6, "driver::global_nsize": 30, "grid::dxyz": 0.25}
    rows = [
        (blackthorn.run(BASE + KERR, settings, **how).directory / "BH_spin.ah1.dat").read_text()
        for how in ({}, {"ranks": 3}, {"threads": 2})
    ]
    assert rows[0] == rows[1] == rows[2]
