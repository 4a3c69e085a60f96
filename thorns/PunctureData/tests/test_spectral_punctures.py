import numpy as np
import pytest
from scipy.spatial.transform import Rotation

HOLES = """
ActiveThorns = "CartGrid3D Time Derivatives ADMBase StaticConformal TmunuBase ADMConstraints PunctureData"
ActiveThorns = "IOUtil IOScalar IOASCII IOHDF5"
Cactus::cctk_itlast = 0
driver::global_nsize = 16
grid::dxyz = 1
ADMBase::initial_data = "punctures"
PunctureData::solver = "spectral"
IOScalar::outScalar_every = 1
IOScalar::outScalar_vars = "PunctureData::puncture_u ADMBase::metric ADMBase::curv"
IOScalar::outScalar_reductions = "norm2"
"""


def holes(*descriptions):
    settings = {"PunctureData::holes": len(descriptions)}
    for n, hole in enumerate(descriptions):
        for name, value in hole.items():
            parts = {name: value} if np.isscalar(value) else {f"{name}_{'xyz'[i]}": value[i] for i in range(3)}
            settings |= {f"PunctureData::{part}[{n}]": float(number) for part, number in parts.items()}
    return settings


def scalars(result):
    return {name.removeprefix("PunctureData::"): value for name, value in result.summary["scalars"].items()}


def equal_pair(mass, x, momentum):
    return holes(*({"mass": mass, "position_x": side * x, "momentum_y": side * momentum} for side in (1, -1)))


def gw150914(kind, first, second):
    momentum = np.array([-0.000845415265, 0.095301522970, 0])
    return holes(
        {kind: first, "position_x": 4.461538462, "momentum": momentum, "spin_z": 0.0950911242604},
        {kind: second, "position_x": -5.538461538, "momentum": -momentum, "spin_z": -0.0915644970414},
    )


GENERAL = (
    {"mass": 0.6, "position": [0.5, 0.1, -0.2], "momentum": [0, 0.3, 0.1], "spin": [0.1, 0, 0.2]},
    {"target_mass": 0.5, "position": [-0.5, -0.3, 0.25], "momentum": [-0.2, 0, 0], "spin": [0, 0.1, 0]},
)


# The reference values are those of TwoPunctures, on 30 × 30 × 16 points.
@pytest.mark.parametrize(
    ("binary", "total", "each"),
    [
        (equal_pair(0.453, 1.168642873, 0.3331917498), 1.0078764, 0.5168174),
        (equal_pair(0.483, 3.257, 0.133), 0.9957033, 0.5050845),
        (gw150914("mass", 0.518419, 0.391924), 0.9899367, None),
    ],
    ids=["QC-0", "R1", "GW150914"],
)
def test_masses_match_an_independent_solver(blackthorn, binary, total, each):
    found = scalars(blackthorn.run(HOLES, binary))
    assert found["adm_mass"] == pytest.approx(total, abs=2e-6)
    if each:
        assert [found[f"puncture_adm_mass[{n}]"] for n in (0, 1)] == pytest.approx([each, each], abs=2e-6)


def test_target_masses_of_qc0_give_its_bare_masses(blackthorn):
    targets = {f"PunctureData::target_mass[{n}]": 0.5168174 for n in (0, 1)}
    found = scalars(blackthorn.run(HOLES, equal_pair(1, 1.168642873, 0.3331917498) | targets))
    assert [found["bare_mass[0]"], found["bare_mass[1]"]] == pytest.approx([0.453, 0.453], abs=2e-6)
    assert found["adm_mass"] == pytest.approx(1.0078764, abs=2e-6)


# On 30 points TwoPunctures has the second hole's own mass too high by 9e-6. These are its values on 44 × 44 × 8.
def test_target_masses_of_spinning_holes_give_the_bare_masses_of_an_independent_solver(blackthorn):
    found = scalars(blackthorn.run(HOLES, gw150914("target_mass", 0.5538451, 0.4461448)))
    assert [found["bare_mass[0]"], found["bare_mass[1]"]] == pytest.approx([0.518419, 0.391924], abs=2e-6)
    assert found["adm_mass"] == pytest.approx(0.9899364, abs=2e-6)


def test_holes_at_rest_have_brill_and_lindquists_masses(blackthorn):
    found = scalars(blackthorn.run(HOLES, holes({"mass": 0.7, "position_z": 1}, {"mass": 0.2, "position_z": -2})))
    assert found["adm_mass"] == pytest.approx(0.9, abs=1e-15)
    assert found["puncture_adm_mass[1]"] == pytest.approx(0.2 * (1 + 0.7 / 6), abs=1e-15)


@pytest.mark.parametrize("spacing", [1e-3, 0.13, 50])
@pytest.mark.parametrize("axis", ["x", "z"])
def test_slow_spin_matches_perturbation_theory_from_the_puncture_to_far_away(blackthorn, spacing, axis):
    spin = 1e-4 * np.array([0.6, 0, 0.8])
    line = {"IOASCII::out1D_every": 1, "IOASCII::out1D_vars": "PunctureData::puncture_u"}
    grid = {"grid::avoid_origin": False, "grid::dxyz": spacing}
    result = blackthorn.run(HOLES, grid | line | holes({"spin": spin}))
    table = np.loadtxt(result.directory / f"puncture_u.{axis}.asc")
    R = 2 * np.linalg.norm(table[:, 9:12], axis=1)
    assert R.min() == 0
    w, legendre = 1 / (1 + R), 1.5 * {"x": 0.6, "z": 0.8}[axis] ** 2 - 0.5
    exact = 16 * spin @ spin * ((w + w**2 + w**3 - 4 * w**4 + 2 * w**5) / 40 - w**5 * R**2 * legendre / 20)
    assert table[:, -1] == pytest.approx(exact, rel=1e-5, abs=0)


def test_masses_and_momenta_follow_a_rotation_a_shift_and_a_change_of_units(blackthorn):
    turn, scale, shift = Rotation.from_rotvec([0.3, -1.1, 0.7]), 3, np.array([1, -2, 0.5])
    moved = [
        {name: scale * hole[name] for name in hole if "mass" in name}
        | {"position": scale * turn.apply(hole["position"]) + shift}
        | {"momentum": scale * turn.apply(hole["momentum"]), "spin": scale**2 * turn.apply(hole["spin"])}
        for hole in reversed(GENERAL)
    ]
    before, after = (scalars(blackthorn.run(HOLES, holes(*pair))) for pair in (GENERAL, moved))
    assert before["bare_mass[0]"] == 0.6
    assert before["puncture_adm_mass[1]"] == pytest.approx(0.5, rel=1e-9)
    assert after["adm_mass"] == pytest.approx(scale * before["adm_mass"], rel=1e-6)
    assert after["bare_mass[0]"] == pytest.approx(scale * before["bare_mass[1]"], rel=1e-6)
    momentum = [after[f"adm_momentum[{n}]"] for n in range(3)]
    assert momentum == pytest.approx(scale * turn.apply([-0.2, 0.3, 0.1]))
    J_before, J_after = ([found[f"adm_angular_momentum[{n}]"] for n in range(3)] for found in (before, after))
    assert J_before == pytest.approx([0.17, 0, 0.29])
    assert J_after == pytest.approx(scale**2 * turn.apply(J_before) + np.cross(shift, momentum))


def test_constraints_converge_at_fourth_order_between_the_holes(blackthorn):
    names = ("ham", "momx", "momy", "momz")
    pair = [hole | {"position": 2 * np.array(hole["position"])} for hole in GENERAL]

    def errors(spacing):
        grid = {"grid::dxyz": spacing, "driver::global_nsize": round(2.4 / spacing) + 6, "grid::avoid_origin": False}
        grid |= {"driver::ghost_size": 2, "Derivatives::order": 4, "IOASCII::out1D_every": 1}
        grid["IOASCII::out1D_vars"] = " ".join(f"ADMConstraints::{name}" for name in names)
        result = blackthorn.run(HOLES, grid | holes(*pair))
        lines = [np.loadtxt(result.directory / f"{name}.z.asc") for name in names]
        step = round(0.1 / spacing)
        return np.array([np.abs(line[np.abs(line[:, 11]) < 1.01, -1][::step]).mean() for line in lines])

    assert np.log2(errors(0.1) / errors(0.05)) == pytest.approx(4, abs=0.2)


def test_same_bits_on_any_ranks_and_threads_and_in_poison_mode(blackthorn):
    expected = blackthorn.run(HOLES, holes(*GENERAL)).numbers()
    assert blackthorn.run(HOLES, holes(*GENERAL), "--poison", ranks=3).numbers() == expected
    assert blackthorn.run(HOLES, holes(*GENERAL), threads=2).numbers() == expected


REFINED = (
    HOLES.replace('PunctureData::solver = "spectral"', 'ActiveThorns = "Regrid"')
    + """
driver::max_refinement_levels = 4
driver::ghost_size = 3
Regrid::num_centres = 1
Regrid::num_levels_1 = 4
Regrid::radius_1 = [0, 2, 1, 0.5]
"""
)


@pytest.mark.parametrize("by_cells", [True, False])
def test_every_level_of_a_refined_grid_gets_the_spectral_data(blackthorn, by_cells):
    settings = {"grid::avoid_origin": by_cells, "driver::global_nsize": 22 if by_cells else 23}
    settings |= holes({"spin_z": 0.3}) | {"IOScalar::outScalar_reductions": "maximum norm2"}
    refined = blackthorn.run(REFINED, settings)
    # The metric is largest beside the puncture, where only the finest level's points count.
    uniform = blackthorn.run(HOLES, settings | {"grid::dxyz": 1 / 8})
    assert refined.last("gxx.maximum") == pytest.approx(uniform.last("gxx.maximum"), rel=1e-13)
    assert blackthorn.run(REFINED, settings, ranks=2).numbers() == refined.numbers()


def test_a_recovered_run_reports_the_same_scalars(blackthorn):
    settings = holes(*GENERAL) | {"IO::out_dir": "run", "IO::checkpoint_on_terminate": True, "IO::recover": "autoprobe"}
    first = scalars(blackthorn.run(HOLES, settings | {"Cactus::cctk_itlast": 1}))
    recovered = blackthorn.run(HOLES, settings | {"Cactus::cctk_itlast": 2})
    assert recovered.summary["first_iteration"] == 1
    assert scalars(recovered) == first


def test_a_grid_point_on_the_puncture_does_not_spoil_the_evolution(blackthorn):
    grid = {"grid::avoid_origin": False, "grid::dxyz": 0.125, "driver::global_nsize": 28, "Cactus::cctk_final_time": 2}
    grid |= {
        "PunctureData::solver": "spectral",
        "HorizonFinder::find_every": 32,
        "HorizonFinder::initial_radius[0]": 0.8,
    }
    found = blackthorn.run("puncture/single.par", grid).summary["scalars"]
    assert found["HorizonFinder::irreducible_mass"] == pytest.approx(1, abs=0.01)


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        (holes({"position_x": 1}, {"position_x": 2}, {"position_x": 3}), "one or two black holes, not 3"),
        (holes({"position_x": 1}, {"position_x": 1}), "at the same place"),
        (holes({"target_mass": 1, "spin_z": 0.95}), "no bare mass gives black hole 0"),
        (holes({"spin_x": 0.5}) | {"PunctureData::spectral_tolerance": 1e-17}, "still changes by"),
        (holes({"target_mass": 1}) | {"PunctureData::solver": "automatic"}, "a target mass needs"),
        ({"PunctureData::solver": "multigrid"}, "add Multigrid to ActiveThorns"),
        ({"PunctureData::target_mass[1]": 1}, "black hole 1 is described"),
        (
            holes({"target_mass": 1, "position_z": 1}, {"mass": 1, "position_z": -1}) | {"grid::domain": "bitant"},
            "mirror image",
        ),
    ],
)
def test_data_that_the_solver_cannot_give_is_refused(blackthorn, settings, cause):
    assert cause in blackthorn.refuses(HOLES, settings)
