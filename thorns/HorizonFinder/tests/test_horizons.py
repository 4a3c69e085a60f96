"""Horizons of exact black holes and of Brill waves."""

import numpy as np
import pytest
from harness import PARFILES

BASE = """
ActiveThorns = "CartGrid3D Time MoL ICN Boundary Derivatives ADMBase StaticConformal TmunuBase"
ActiveThorns = "Interpolation HorizonFinder IOUtil"
Cactus::cctk_itlast = 0
"""
KERR = (
    BASE
    + """
ActiveThorns = "Exact"
driver::global_nsize = 32
driver::ghost_size = 2
grid::dxyz = 0.22
ADMBase::initial_data = "exact"
Exact::solution = "Kerr-Schild"
Exact::spin = 0.6
"""
)
KERR_AREA = 8 * np.pi * 1.8
BRILL = BASE + 'ActiveThorns = "Multigrid BrillData"\nADMBase::initial_data = "brill"\ngrid::domain = "octant"\n'
MISNER = BASE + 'ActiveThorns = "MisnerData"\nADMBase::initial_data = "misner_bh"\ngrid::domain = "octant"\n'


def table(run, number=1):
    return np.loadtxt(run.directory / f"BH_diagnostics.ah{number}.gp", ndmin=2)


def result(run, name):
    return run.summary["scalars"][f"HorizonFinder::{name}"]


def test_kerr_as_kuibit_reads_it(blackthorn):
    from kuibit.simdir import SimDir

    centre = {f"Exact::centre[{axis}]": x for axis, x in enumerate((0.3, -0.2, 0.1))}
    run = blackthorn.run(KERR, centre | {"Cactus::cctk_itlast": 2})
    horizon = SimDir(str(run.directory)).horizons.get_apparent_horizon(1).ah
    assert horizon.cctk_iteration.y == pytest.approx([0, 1, 2])
    assert horizon.area.y == pytest.approx(KERR_AREA, rel=1e-3)
    assert horizon.m_irreducible.y[-1] == result(run, "irreducible_mass") == pytest.approx(np.sqrt(0.9), rel=5e-4)
    assert [horizon[f"centroid_{x}"].y[0] for x in "xyz"] == pytest.approx([0.3, -0.2, 0.1], abs=1e-3)
    assert [horizon.min_radius.y[0], horizon.max_radius.y[0]] == pytest.approx([1.8, np.sqrt(3.6)], rel=1e-3)
    assert horizon.xy_plane_circumference.y[0] == pytest.approx(4 * np.pi, rel=1e-3)
    theta = np.linspace(0, 2 * np.pi, 64, endpoint=False)
    polar = 2 * np.pi * np.mean(np.hypot(1.8, 0.6 * np.cos(theta)))
    assert horizon.yz_plane_circumference.y[0] == pytest.approx(polar, rel=1e-3)


def test_a_boost_distorts_the_horizon_and_keeps_its_area(blackthorn):
    run = blackthorn.run(KERR, {f"Exact::boost[{axis}]": v for axis, v in enumerate((0.4, 0.3, 0.3))})
    smallest, largest = table(run)[0, 5:7]
    assert smallest < 0.85 * largest
    assert result(run, "area") == pytest.approx(KERR_AREA, rel=2e-3)


@pytest.mark.parametrize(("ghosts", "accuracy"), [(1, 5e-3), (2, 5e-4)])
@pytest.mark.parametrize("guess", [0.25, 0])
def test_a_puncture_with_six_points_in_its_radius(blackthorn, ghosts, accuracy, guess):
    settings = {
        "Exact::solution": "Schwarzschild",
        "Exact::spin": 0,
        "grid::domain": "octant",
        "grid::dxyz": 1 / 12,
        "driver::ghost_size": ghosts,
        "HorizonFinder::initial_radius[0]": guess,
    }
    assert result(blackthorn.run(KERR, settings), "irreducible_mass") == pytest.approx(1, rel=accuracy)


def test_a_bitant_agrees_with_the_full_grid(blackthorn):
    settings = {"Exact::boost[0]": 0.3, "HorizonFinder::initial_radius[0]": 2.5}
    half = blackthorn.run(KERR, settings | {"grid::domain": "bitant"})
    assert table(half) == pytest.approx(table(blackthorn.run(KERR, settings)), abs=1e-9)


def test_same_bits(blackthorn):
    settings = {"Exact::boost[0]": 0.3, "Cactus::cctk_itlast": 1}
    expected = table(blackthorn.run(KERR, settings))
    for ranks in (2, 3, 4):
        assert np.array_equal(table(blackthorn.run(KERR, settings, ranks=ranks)), expected)
    assert np.array_equal(table(blackthorn.run(KERR, settings, "--poison", threads=2)), expected)


def test_times_and_intervals(blackthorn):
    settings = {
        "Cactus::cctk_itlast": 8,
        "time::dtfac": 0.25,
        "HorizonFinder::find_every": 2,
        "HorizonFinder::N_horizons": 2,
        "HorizonFinder::find_until_time[0]": 0.11,
        "HorizonFinder::find_after_time[1]": 0.33,
    }
    run = blackthorn.run(KERR, settings)
    assert list(table(run, 1)[:, 0]) == [0, 2]
    assert list(table(run, 2)[:, 0]) == [6, 8]


def test_none_found_is_a_result(blackthorn):
    run = blackthorn.run(KERR, {"ADMBase::initial_data": "Cartesian Minkowski"})
    assert "not found" in run.output
    assert result(run, "horizons_found") == result(run, "irreducible_mass") == 0
    assert not list(run.directory.glob("*.gp"))


@pytest.mark.parametrize(("mu", "has_common_horizon"), [(1.25, True), (1.5, False)])
def test_misner(blackthorn, mu, has_common_horizon):
    """Each throat is a minimal sphere. A common horizon exists below μ = 1.36."""
    settings = {
        "MisnerData::mu": mu,
        "driver::global_nsize": 54,
        "driver::ghost_size": 2,
        "grid::dxyz": 0.06,
        "HorizonFinder::N_horizons": 2,
        "HorizonFinder::l_max": 12,
        "HorizonFinder::origin_z[0]": 1.1,
        "HorizonFinder::initial_radius[0]": 0.6,
    }
    run = blackthorn.run(MISNER, settings)
    throat = table(run)[0]
    assert (throat[18] + throat[19]) / 2 == pytest.approx(1 / np.tanh(mu), rel=2e-3)
    assert (throat[15] - throat[14]) / 2 == pytest.approx(1 / np.sinh(mu), rel=5e-3)
    assert result(run, "horizons_found") == 1 + has_common_horizon


@pytest.mark.parametrize(("amplitude", "horizons"), [(4, 0), (14, 1)])
def test_brill_waves(blackthorn, amplitude, horizons):
    run = blackthorn.run(BRILL, {"BrillData::amplitude": amplitude, "driver::global_nsize": 66, "grid::dxyz": 0.1})
    assert result(run, "horizons_found") == horizons
    # The Penrose inequality, nearly saturated.
    mass = horizons * run.summary["scalars"]["BrillData::adm_mass"]
    assert 0.95 * mass <= result(run, "irreducible_mass") <= 1.005 * mass


def test_the_strong_brill_wave_disperses_without_a_horizon(blackthorn):
    with_finder = (PARFILES / "brill/quick.par").read_text() + 'ActiveThorns = "Interpolation HorizonFinder"\n'
    run = blackthorn.run(with_finder, {"HorizonFinder::find_every": 5})
    assert run.output.count("not found: the surface shrank") == 51
    assert not list(run.directory.glob("*.gp"))
    lapse = run.series("alp.minimum")[1]
    assert lapse.min() < 0.2 and lapse[-1] > 0.7


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"HorizonFinder::initial_radius[0]": 4}, "does not fit the grid"),
        ({"HorizonFinder::initial_radius[0]": 0.1}, "cannot resolve"),
        ({"HorizonFinder::origin_z[0]": 5}, "outside the grid"),
        ({"HorizonFinder::find_after_time[0]": 2, "HorizonFinder::find_until_time[0]": 1}, "would end before"),
        ({"Interpolation::order": 5}, "needs driver::ghost_size = 3"),
    ],
)
def test_bad_input(blackthorn, settings, cause):
    assert cause in blackthorn.refuses(KERR, settings)
