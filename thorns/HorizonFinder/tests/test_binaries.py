"""Horizons about tracked punctures, and the mask of their insides."""

import h5py
import numpy as np
import pytest

BASE = """
ActiveThorns = "CartGrid3D Time MoL ICN Boundary Derivatives ADMBase StaticConformal TmunuBase"
ActiveThorns = "Interpolation HorizonFinder IOUtil IOScalar"
Cactus::cctk_itlast = 0
driver::ghost_size = 2
"""
# Brill and Lindquist's holes, which have a common horizon if they are less than 1.532 m apart.
PAIR = (
    BASE
    + """
ActiveThorns = "Multigrid PunctureData Regrid PunctureTracker IOHDF5"
grid::domain = "octant"
driver::global_nx = 36
driver::global_ny = 36
driver::global_nz = 60
grid::dxyz = 0.05
ADMBase::initial_data = "punctures"
PunctureData::holes = 2
PunctureTracker::track = [yes, yes]
HorizonFinder::N_horizons = 3
HorizonFinder::l_max = 12
HorizonFinder::puncture = [0, 1, 0]
HorizonFinder::second_puncture[2] = 1
"""
)
KERR = (
    BASE
    + """
ActiveThorns = "Exact ADMConstraints IOHDF5"
driver::global_nsize = 36
grid::dxyz = 0.2
ADMBase::initial_data = "exact"
Exact::solution = "Kerr-Schild"
Exact::spin = 0.8
Exact::centre = [0.31, -0.22, 0.13]
IOScalar::outScalar_every = 1
IOScalar::outScalar_reductions = "norm_inf"
IOHDF5::out_every = 1
"""
)


def apart(distance):
    return {
        name: f"[{distance / 2}, {-distance / 2}]"
        for name in ("PunctureData::position_z", "PunctureTracker::initial_z")
    }


def field(run, name):
    with h5py.File(run.directory / f"{name}.h5") as file:
        return next(item for key, item in file.items() if "it=0" in key)[()].T


def rows(run, number):
    file = run.directory / f"BH_diagnostics.ah{number}.gp"
    return np.loadtxt(file, ndmin=2) if file.exists() else np.empty((0, 29))


def test_a_common_horizon_just_after_it_forms_ends_the_searches_of_its_parts(blackthorn):
    settings = apart(1.5) | {"IO::out_dir": "pair", "IO::checkpoint_on_terminate": True, "IO::recover": "autoprobe"}
    blackthorn.run(PAIR, settings | {"Cactus::cctk_itlast": 1})
    run = blackthorn.run(PAIR, settings | {"Cactus::cctk_itlast": 2})
    assert [list(rows(run, number)[:, 0]) for number in (1, 2, 3)] == [[0], [0], [0, 1, 2]]
    assert rows(run, 1)[0, 4] == pytest.approx(-rows(run, 2)[0, 4]) == pytest.approx(0.75, abs=0.1)
    assert rows(run, 1)[0, 26] == pytest.approx(1 + 1 / 3, rel=5e-3)  # m + m² / 2d
    assert 1.95 < rows(run, 3)[0, 26] < 2  # the Penrose inequality, nearly saturated

    run = blackthorn.run(PAIR, settings | {"Cactus::cctk_itlast": 3, "HorizonFinder::find_after_merger": True})
    assert list(rows(run, 1)[:, 0]) == [0, 3]


@pytest.mark.parametrize(
    ("distance", "within", "is_sought"), [(1.6, 0, True), (4, 0, False), (1.6, 1.55, False), (4, 5, True)]
)
def test_a_common_horizon_is_sought_only_when_the_holes_are_close(blackthorn, distance, within, is_sought):
    run = blackthorn.run(PAIR, apart(distance) | {"HorizonFinder::find_within_distance[2]": within})
    assert [len(rows(run, number)) for number in (1, 2, 3)] == [1, 1, 0]
    assert ("horizon 3 not found" in run.output) == is_sought


@pytest.mark.parametrize(
    ("settings", "other"),
    [
        ({}, "puncture 1"),
        ({"PunctureTracker::track": "[yes, no]"}, "an image of puncture 0"),
    ],
)
def test_a_surface_about_both_holes_is_not_the_horizon_of_one(blackthorn, settings, other):
    from_outside = {"HorizonFinder::N_horizons": 1, "HorizonFinder::initial_radius[0]": 1.6, "Cactus::cctk_itlast": 1}
    run = blackthorn.run(PAIR, apart(0.8) | from_outside | settings)
    assert len(rows(run, 1)) == 0
    (warning,) = (line for line in run.output.splitlines() if "horizon 1 is lost" in line)
    assert f"also encloses {other}" in warning and "second_puncture" in warning


def test_a_common_horizon_makes_up_for_a_lost_part(blackthorn):
    run = blackthorn.run(PAIR, apart(0.8) | {"HorizonFinder::initial_radius": "[1.6, 1.6, 1.6]"})
    assert [len(rows(run, number)) for number in (1, 2, 3)] == [0, 0, 1]
    assert "is lost" not in run.output


def test_a_search_that_has_lost_its_hole_does_not_take_another(blackthorn):
    """The light hole's box goes at a recovery, and its first sphere is put about the heavy hole."""
    settings = {
        "grid::domain": "quadrant",
        "grid::dxyz": 0.2,
        "driver::ghost_size": 3,
        "driver::global_nx": 22,
        "driver::global_ny": 22,
        "driver::global_nz": 38,
        "driver::max_refinement_levels": 2,
        "Regrid::num_centres": 1,
        "Regrid::num_levels_1": 2,
        "Regrid::position_z_1": -1.5,
        "Regrid::radius_1[1]": 0.7,
        "PunctureData::mass": "[1.5, 0.6]",
        "HorizonFinder::N_horizons": 2,
        "HorizonFinder::l_max": 6,
        "HorizonFinder::puncture": "[-1, -1, -1]",
        "HorizonFinder::origin_z[0]": 1.5,
        "HorizonFinder::origin_z[1]": -1.5,
        "HorizonFinder::initial_radius[0]": 0.9,
        "HorizonFinder::initial_radius[1]": 0.4,
        "IO::out_dir": "pair",
        "IO::checkpoint_on_terminate": True,
        "IO::recover": "autoprobe",
    } | apart(3)
    blackthorn.run(PAIR, settings)
    changes = {"Regrid::active_1": False, "HorizonFinder::origin_z[1]": 1, "HorizonFinder::initial_radius[1]": 1.6}
    run = blackthorn.run(PAIR, settings | changes | {"Cactus::cctk_itlast": 1})
    assert [len(rows(run, number)) for number in (1, 2)] == [2, 1]
    assert "horizon 2 not found: the flow went to horizon 1" in run.output and "horizon 2 is lost" in run.output


def test_a_track_that_starts_just_off_a_mirror_is_not_two_holes(blackthorn):
    settings = {"PunctureData::holes": 1, "PunctureTracker::initial_z[0]": 0.01, "HorizonFinder::N_horizons": 1}
    assert rows(blackthorn.run(PAIR, settings), 1)[0, 26] == pytest.approx(1, rel=1e-3)


@pytest.mark.parametrize(
    ("parameters", "settings", "cause"),
    [
        (KERR, {"HorizonFinder::puncture[0]": 0}, "activate PunctureTracker"),
        (PAIR, {"HorizonFinder::second_puncture[2]": 4}, "set PunctureTracker::track[4]"),
        (PAIR, {"HorizonFinder::second_puncture[2]": 0}, "needs another puncture"),
        (KERR.replace("HorizonFinder ", ""), {"ADMConstraints::exclude_horizons": True}, "activate HorizonFinder"),
    ],
    ids=["no tracker", "not tracked", "one puncture", "no finder"],
)
def test_bad_input(blackthorn, parameters, settings, cause):
    assert cause in blackthorn.refuses(parameters, (apart(2) if parameters is PAIR else {}) | settings)


def test_radii_from_the_origin(blackthorn):
    settings = {"Exact::spin": 0, "Exact::centre": "[0.5, 0, 0]", "HorizonFinder::radii_from": "origin"}
    assert rows(blackthorn.run(KERR, settings), 1)[0, 5:8] == pytest.approx([1.5, 2.5, 2 + 0.5**2 / 6], abs=2e-3)


def test_the_mask_is_the_inside_of_a_boosted_kerr_horizon(blackthorn):
    boost = np.array([0.3, -0.4, 0.2])
    settings = {"Exact::boost": str(boost.tolist()), "IOHDF5::out_vars": "ADMBase::horizon_mask"}
    mask = field(blackthorn.run(KERR, settings, "--poison"), "horizon_mask")
    line = (np.arange(36) - 17.5) * 0.2
    x = np.stack(np.meshgrid(line, line, line, indexing="ij"), axis=-1) - [0.31, -0.22, 0.13]
    speed2 = boost @ boost
    at_rest = x + ((1 - speed2) ** -0.5 - 1) * (x @ boost)[..., None] * boost / speed2
    level = (at_rest**2 / [3.2, 3.2, 2.56]).sum(axis=-1)  # r₊ = 1.6, and r₊² + a² = 3.2
    is_clear = np.abs(level - 1) > 0.005
    assert np.array_equal(mask[is_clear], level[is_clear] < 1)


def test_constraints_are_zero_inside_and_unchanged_outside(blackthorn):
    names = "ADMConstraints::ham ADMConstraints::momx"
    settings = {"IOScalar::outScalar_vars": names, "IOHDF5::out_vars": f"{names} ADMBase::horizon_mask"}
    whole = blackthorn.run(KERR, settings)
    outside = blackthorn.run(KERR, settings | {"ADMConstraints::exclude_horizons": True}, "--poison")
    for name in ("ham", "momx"):
        expected = np.where(field(whole, "horizon_mask") == 1, 0, field(whole, name))
        assert np.array_equal(field(outside, name), expected)
        assert outside.last(f"{name}.norm_inf") == np.abs(expected).max() < whole.last(f"{name}.norm_inf")
