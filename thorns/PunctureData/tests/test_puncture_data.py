import numpy as np
import pytest

HOLES = """
ActiveThorns = "CartGrid3D Time Derivatives ADMBase StaticConformal TmunuBase ADMConstraints Multigrid PunctureData"
ActiveThorns = "IOUtil IOScalar IOASCII"
Cactus::cctk_itlast = 0
driver::global_nsize = 34
grid::dxyz = 0.25
ADMBase::initial_data = "punctures"
IOScalar::outScalar_every = 1
IOScalar::outScalar_vars = "PunctureData::puncture_u ADMBase::curv"
IOScalar::outScalar_reductions = "norm2"
"""
FINE = {"driver::global_nsize": 66, "grid::dxyz": 0.125}


def holes(*descriptions):
    return {"PunctureData::holes": len(descriptions)} | {
        f"PunctureData::{name}[{n}]": value for n, hole in enumerate(descriptions) for name, value in hole.items()
    }


def mass(result):
    return result.summary["scalars"]["PunctureData::adm_mass"]


GENERAL = holes(
    {"mass": 0.6, "position_x": 0.5, "momentum_y": 0.3, "momentum_z": 0.1, "spin_x": 0.1, "spin_z": 0.2},
    {"mass": 0.4, "position_x": -0.5, "position_z": 0.25, "momentum_x": -0.2, "spin_y": 0.1},
    {"mass": 0.3, "position_y": -0.5},
)


def test_holes_at_rest_have_the_sum_of_their_bare_masses(blackthorn):
    settings = holes({"mass": 0.5, "position_z": 1}, {"mass": 0.5, "position_z": -1}) | {"grid::domain": "octant"}
    assert mass(blackthorn.run(HOLES, settings)) == 1


@pytest.mark.parametrize(
    ("hole", "excess"), [({"momentum_x": 0.02}, 5 / 8 * 0.02**2), ({"spin_z": 0.02}, 2 / 5 * 0.02**2)], ids=str
)
def test_mass_of_a_slow_hole_matches_perturbation_theory(blackthorn, hole, excess):
    assert mass(blackthorn.run(HOLES, FINE | holes(hole))) - 1 == pytest.approx(excess, rel=0.01)


def test_mass_of_the_qc0_binary_matches_a_spectral_solver(blackthorn):
    binary = holes(
        *({"mass": 0.453, "position_x": side * 1.168642873, "momentum_y": side * 0.3331917498} for side in (1, -1))
    )
    grid = {"grid::domain": "bitant", "driver::global_nsize": -1, "grid::dxyz": 0.125}
    grid |= {"driver::global_nx": 98, "driver::global_ny": 98, "driver::global_nz": 50}
    assert mass(blackthorn.run(HOLES, grid | binary)) == pytest.approx(1.00788, abs=1e-3)


def test_constraints_converge_at_second_order_away_from_the_punctures(blackthorn):
    names = ("ham", "momx", "momy", "momz")

    def norms(grid):
        line = {"IOASCII::out1D_xline_y": 1.6, "IOASCII::out1D_xline_z": 1.1, "IOASCII::out1D_every": 1}
        line["IOASCII::out1D_vars"] = " ".join(f"ADMConstraints::{name}" for name in names)
        result = blackthorn.run(HOLES, grid | GENERAL | line)
        return np.array([np.abs(np.loadtxt(result.directory / f"{name}.x.asc")[1:-1, -1]).mean() for name in names])

    # A third of the spacing keeps the line in the same place.
    coarse = norms({"driver::global_nsize": 26, "grid::dxyz": 0.25})
    fine = norms({"driver::global_nsize": 74, "grid::dxyz": 0.25 / 3})
    assert np.log(coarse / fine) / np.log(3) == pytest.approx(2, abs=0.2)


def test_octant_agrees_with_the_full_grid_for_a_head_on_collision(blackthorn):
    pair = holes(*({"mass": 0.5, "position_z": side, "momentum_z": -0.4 * side} for side in (1, -1)))
    octant = blackthorn.run(HOLES, pair | {"grid::domain": "octant", "driver::global_nsize": 18})
    assert mass(octant) == pytest.approx(mass(blackthorn.run(HOLES, pair)), abs=1e-9)


def test_newton_converges_for_extreme_data(blackthorn):
    # The spin of Bowen-York data cannot pass 0.93 M².
    result = blackthorn.run(HOLES, FINE | holes({"mass": 0.01, "spin_z": 1}))
    assert 0.8 < 1 / mass(result) ** 2 < 1


def test_same_bits_on_any_ranks_and_threads_and_in_poison_mode(blackthorn):
    expected = blackthorn.run(HOLES, GENERAL).numbers()
    assert blackthorn.run(HOLES, GENERAL, "--poison", ranks=3).numbers() == expected
    assert blackthorn.run(HOLES, GENERAL, threads=2).numbers() == expected


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        (holes({"spin_z": 0.5}) | {"grid::domain": "octant"}, "reverses its spin"),
        (holes({"spin_x": 0.5}) | {"grid::domain": "bitant"}, "reverses its spin"),
        (holes({"momentum_z": 0.5}) | {"grid::domain": "bitant"}, "momentum crosses"),
        (holes({"position_z": 1}) | {"grid::domain": "bitant"}, "mirror image"),
        (holes({"position_y": 40}), "outside the grid"),
        ({"grid::avoid_origin": False}, "lies on puncture 0"),
        ({"driver::periodic": True}, "periodic"),
        ({"PunctureData::position_z[1]": 1}, "black hole 1 is described"),
        (holes({"mass": 0}), "mass"),
    ],
)
def test_holes_that_do_not_suit_the_grid_are_refused(blackthorn, settings, cause):
    assert cause in blackthorn.refuses(HOLES, settings)


REFINED = HOLES + 'ActiveThorns = "Regrid"'
# The finest level has Δx = 1/8, and the boundary is at 16.
LEVELS = {
    "grid::dxyz": 1,
    "driver::max_refinement_levels": 4,
    "Regrid::num_centres": 1,
    "Regrid::num_levels_1": 4,
    "Regrid::radius_1": "[0, 8, 4, 2]",
}


def test_mass_of_a_slow_hole_on_a_refined_grid_matches_perturbation_theory(blackthorn):
    settings = LEVELS | holes({"momentum_x": 0.02}) | {"PunctureData::solver": "multigrid"}
    assert mass(blackthorn.run(REFINED, settings)) - 1 == pytest.approx(5 / 8 * 0.02**2, rel=0.01)


def test_three_holes_on_a_refined_grid_have_the_mass_that_they_have_on_a_uniform_one(blackthorn):
    refined = blackthorn.run(REFINED, LEVELS | GENERAL)
    assert mass(refined) - 1.3 == pytest.approx(mass(blackthorn.run(HOLES, FINE | GENERAL)) - 1.3, rel=0.01)
    assert blackthorn.run(REFINED, LEVELS | GENERAL, "--poison", ranks=2).numbers() == refined.numbers()


def test_a_finer_levels_point_on_a_puncture_is_refused(blackthorn):
    hole = holes({f"position_{axis}": 0.0625 for axis in "xyz"}) | {"PunctureData::solver": "multigrid"}
    assert "lies on puncture 0" in blackthorn.refuses(REFINED, LEVELS | hole)
