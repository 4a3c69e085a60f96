import json

import numpy as np
import pytest
from harness import ROOT
from thorn_project import call

WAVE = """
ActiveThorns = "CartGrid3D Time Derivatives ADMBase StaticConformal TmunuBase ADMConstraints Multigrid BrillData"
ActiveThorns = "IOUtil IOScalar"
Cactus::cctk_itlast = 0
grid::domain = "octant"
ADMBase::initial_data = "brill"
IOScalar::outScalar_every = 1
IOScalar::outScalar_vars = "ADMConstraints::ham BrillData::brillpsi ADMBase::gxy"
IOScalar::outScalar_reductions = "norm2 minimum"
"""
COARSE = {"driver::global_nsize": 35, "grid::dxyz": 0.16}
FINE = {"driver::global_nsize": 67, "grid::dxyz": 0.08}
SMALL = {"driver::global_nsize": 18, "grid::dxyz": 0.25}
LOBED = {"BrillData::c": 1, "BrillData::m": 2}


def mass(result):
    return result.summary["scalars"]["BrillData::adm_mass"]


@pytest.mark.parametrize(
    ("amplitude", "reference", "within"),
    [(0.01, 3.717e-6, 0.01), (1, 0.0339295, 0.01), (4, 0.459713, 0.01), (10, 2.9132, 0.03)],
)
def test_mass_matches_an_independent_solver(blackthorn, amplitude, reference, within):
    result = blackthorn.run(WAVE, FINE | {"BrillData::amplitude": amplitude})
    assert mass(result) == pytest.approx(reference, rel=within)


def test_points_on_the_axis_and_on_the_symmetry_planes_are_regular(blackthorn):
    result = blackthorn.run(WAVE, COARSE | {"BrillData::amplitude": 4, "grid::avoid_origin": False})
    assert mass(result) == pytest.approx(0.459713, rel=0.01)


@pytest.mark.parametrize("shape", [{}, {"BrillData::c": 1}, LOBED], ids=["axisymmetric", "m=1", "m=2"])
def test_constraint_converges_at_second_order(blackthorn, shape):
    # The lobes are narrow, so the spacing is finer than the paper's.
    coarse, fine = (
        blackthorn.run(WAVE, shape | {"driver::global_nsize": cells + 2, "grid::dxyz": 4 / cells}).last("ham.norm2")
        for cells in (40, 80)
    )
    assert np.log2(coarse / fine) == pytest.approx(2, abs=0.1)


def test_octant_agrees_with_the_full_grid(blackthorn):
    octant = blackthorn.run(WAVE, SMALL | LOBED)
    full = blackthorn.run(WAVE, SMALL | LOBED | {"grid::domain": "full", "driver::global_nsize": 34})
    assert mass(octant) == pytest.approx(mass(full), rel=1e-8)
    assert octant.last("ham.norm2") == pytest.approx(full.last("ham.norm2"), rel=1e-8)


@pytest.mark.parametrize("on_axis", [False, True])
@pytest.mark.parametrize(
    ("rotation", "shape"), [(90, {}), (90, LOBED), (180, LOBED | {"BrillData::m": 3})], ids=["round", "m=2", "m=3"]
)
def test_a_turn_agrees_with_the_octant(blackthorn, rotation, shape, on_axis):
    settings = SMALL | shape | {"grid::avoid_origin": not on_axis}
    points = {"nsize": -1, "nx": 18, "ny": 18 if rotation == 90 else 34 - on_axis, "nz": 18}
    turn = {"grid::domain": "bitant", "grid::rotation": rotation}
    turn |= {f"driver::global_{name}": count for name, count in points.items()}
    octant, turned = blackthorn.run(WAVE, settings), blackthorn.run(WAVE, settings | turn)
    assert mass(turned) == pytest.approx(mass(octant), rel=1e-8)
    assert turned.last("ham.norm2") == pytest.approx(octant.last("ham.norm2"), rel=1e-8)


def test_same_bits_on_any_ranks_and_threads_and_in_poison_mode(blackthorn):
    settings = SMALL | LOBED | {"driver::ghost_size": 2, "driver::global_nsize": 23}
    expected = blackthorn.run(WAVE, settings).numbers()
    assert blackthorn.run(WAVE, settings, "--poison", ranks=3).numbers() == expected
    assert blackthorn.run(WAVE, settings, threads=2).numbers() == expected


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"BrillData::amplitude": 25}, "no positive solution"),
        ({"BrillData::amplitude": -7}, "no positive solution"),
        ({"grid::domain": "full", "driver::periodic": True}, "periodic"),
        ({"grid::domain": "full", "grid::rotation": 90, "BrillData::c": 1}, "odd BrillData::m = 1 lacks the grid's"),
    ],
)
def test_impossible_waves_are_refused(blackthorn, settings, cause):
    assert cause in blackthorn.refuses(WAVE, SMALL | settings)


def test_a_lobed_wave_without_a_positive_solution_is_refused_after_the_solve(blackthorn):
    result = blackthorn.run(WAVE, SMALL | {"BrillData::amplitude": -8, "BrillData::c": 0.1}, status=2)
    assert "no positive solution" in result.output


REFINED = WAVE + 'ActiveThorns = "Regrid"'


def refined(cells):
    """The boundary is at 16, and the finest level reaches 4."""
    return {
        "BrillData::amplitude": 4,
        "driver::global_nsize": cells + 2,
        "grid::dxyz": 16 / cells,
        "driver::max_refinement_levels": 3,
        "Regrid::num_centres": 1,
        "Regrid::num_levels_1": 3,
        "Regrid::radius_1": "[0, 8, 4]",
    }


def test_mass_on_a_refined_grid_converges_at_second_order(blackthorn):
    coarse, fine = (mass(blackthorn.run(REFINED, refined(cells))) - 0.459713 for cells in (24, 48))
    assert np.log2(coarse / fine) == pytest.approx(2, abs=0.1)


def test_the_refined_example_has_the_mass_within_a_thousandth(blackthorn):
    result = blackthorn.run("brill/refined.par", {"Cactus::terminate": "iteration", "Cactus::cctk_itlast": 0})
    assert mass(result) == pytest.approx(0.460, rel=1e-3)


@pytest.mark.slow
def test_the_refined_example_disperses_and_radiates_its_mass(blackthorn):
    result = blackthorn.run("brill/refined.par")
    lapse = result.series("alp.minimum")[1]
    assert lapse.min() < 0.5 and lapse[-1] > 0.9
    call(ROOT / "tools/waveform", result.directory)
    spheres = json.loads((result.directory / "waveform/report.json").read_text())["spheres"]
    assert [sphere["radiated_energy"] for sphere in spheres] == pytest.approx([mass(result)] * 2, rel=0.05)
