import subprocess
from pathlib import Path

import numpy as np
import pytest
from harness import BUILD

PROBLEM = """
ActiveThorns = "CartGrid3D Time Regrid Multigrid Manufactured IOUtil IOScalar"
Cactus::cctk_itlast = 0
Regrid::num_centres = 1
IOScalar::outScalar_every = 1
IOScalar::outScalar_vars = "Manufactured::error"
IOScalar::outScalar_reductions = "norm_inf norm2"
"""
CHARGE = {"Manufactured::solution": "charge"}
OCTANT = {"grid::domain": "octant"}
PERIODIC = {"driver::periodic": True, "Manufactured::potential": 1}
CORNER = {f"Regrid::position_{axis}_1": 4 for axis in "xyz"}
CASES = {
    "robin": CHARGE,
    "flat robin": CHARGE | {"Manufactured::is_flat": True},
    "robin on all levels": CHARGE | CORNER,
    "dirichlet on all levels": CORNER,
    "reflected": OCTANT,
    "periodic": PERIODIC | CORNER,
}
CENTRINGS = ["cell", "vertex"]


def grid(case, centring, cells=16, levels=3):
    """Level 0 spans −4 to 4, or 0 to 8 in an octant, and each finer level is half as wide."""
    has_last_vertex = centring == "vertex" and "driver::periodic" not in case
    return (
        case
        | {
            "driver::global_nsize": cells + 2 + has_last_vertex,
            "grid::dxyz": 8 / cells,
            "grid::avoid_origin": centring == "cell",
            "driver::refinement_centering": centring,
            "driver::max_refinement_levels": levels,
            "Regrid::num_levels_1": levels,
        }
        | {f"Regrid::radius_1[{level}]": 4 / 2**level for level in range(1, levels)}
    )


@pytest.fixture(scope="module")
def thorn_path(tmp_path_factory):
    build = tmp_path_factory.mktemp("manufactured")
    source = Path(__file__).parent / "Manufactured"
    subprocess.run(["cmake", "-S", source, "-B", build, f"-DBlackthorn_ROOT={BUILD}"], check=True)
    subprocess.run(["cmake", "--build", build], check=True)
    return build


@pytest.fixture
def solve(blackthorn, thorn_path):
    return lambda settings, *options, **how: blackthorn.run(
        PROBLEM, settings, "--thorn-path", thorn_path, *options, **how
    )


def cycles(result):
    return result.summary["scalars"]["Manufactured::cycles"]


@pytest.mark.parametrize("centring", CENTRINGS)
@pytest.mark.parametrize("case", CASES)
def test_the_largest_error_is_of_second_order(solve, case, centring):
    coarse, fine = (solve(grid(CASES[case], centring, cells)).last("error.norm_inf") for cells in (16, 32))
    assert np.log2(coarse / fine) > 1.8


@pytest.mark.parametrize("centring", CENTRINGS)
def test_finer_levels_around_the_source_make_the_solution_more_accurate(solve, centring):
    flat = CASES["flat robin"]
    uniform, refined = (solve(grid(flat, centring, levels=levels)).last("error.norm_inf") for levels in (1, 2))
    assert refined < uniform / 2


@pytest.mark.parametrize("centring", CENTRINGS)
@pytest.mark.parametrize("case", CASES)
def test_the_cycles_do_not_grow_with_the_levels(solve, case, centring):
    few, many = (cycles(solve(grid(CASES[case], centring, levels=levels))) for levels in (3, 9))
    assert many <= few + 2
    assert many <= 20


@pytest.mark.parametrize(
    ("case", "centring", "ranks"),
    [("robin on all levels", "cell", 3), ("reflected", "vertex", 2), ("periodic", "vertex", 4)],
)
def test_same_bits_on_any_ranks_and_threads_and_in_poison_mode(solve, case, centring, ranks):
    settings = grid(CASES[case], centring, cells=24)
    expected = solve(settings).numbers()
    assert solve(settings, "--poison", ranks=ranks).numbers() == expected
    assert solve(settings, threads=2).numbers() == expected


def test_a_solve_that_fails_names_the_same_place_on_any_ranks(solve):
    def message(ranks):
        output = solve(grid(CHARGE, "cell") | {"Multigrid::max_cycles": 2}, status=3, ranks=ranks).output
        return next(line for line in output.splitlines() if "Manufactured::u does not converge" in line)

    assert message(1) == message(2)


SPIRAL = {"Manufactured::solution": "spiral", "Manufactured::potential": 0.5}
TIGHT = {"driver::box_step": 2}


def scattered(seed):
    """Tight levels of many small boxes, in place of Regrid's."""
    return TIGHT | {"Regrid::num_centres": 0, "Manufactured::scattered_boxes": 3, "Manufactured::seed": seed}


def turned(settings, rotation, domain="full"):
    """The part of a full grid that a turn, and perhaps a mirror in z, leave."""
    points, ghosts = settings["driver::global_nsize"], settings.get("driver::ghost_size", 1)
    is_folded = {"x": True, "y": rotation == 90, "z": domain == "bitant"}
    return (
        settings
        | {"grid::rotation": rotation, "grid::domain": domain, "driver::global_nsize": -1}
        | {f"driver::global_n{axis}": (points + 1) // 2 + ghosts if is_folded[axis] else points for axis in "xyz"}
    )


def errors(result):
    return [result.last("error.norm_inf"), result.last("error.norm2")]


@pytest.mark.parametrize("centring", CENTRINGS)
@pytest.mark.parametrize("levels", ["uniform", "blocks", "tight", "scattered"])
def test_a_turn_gives_the_solution_of_the_full_grid_in_as_few_cycles(solve, levels, centring):
    settings = grid(SPIRAL, centring, levels=1 if levels == "uniform" else 3)
    settings |= {"tight": TIGHT, "scattered": scattered(1)}.get(levels, {})
    full = solve(settings)
    for symmetry in [(180, "full"), (90, "full"), (90, "bitant")]:
        part = solve(turned(settings, *symmetry))
        assert errors(part) == pytest.approx(errors(full), abs=1e-7), symmetry
        assert cycles(part) <= cycles(full) + 2


@pytest.mark.parametrize("centring", CENTRINGS)
@pytest.mark.parametrize("levels", [1, 3])
def test_a_half_turn_reverses_a_vectors_component(solve, levels, centring):
    settings = grid(TIGHT, centring, levels=levels)
    assert errors(solve(turned(settings, 180))) == pytest.approx(errors(solve(settings)), abs=1e-7)


@pytest.mark.parametrize("levels", [1, 3])
def test_a_quarter_turn_keeps_a_vectors_z_component(solve, levels):
    settings = grid(TIGHT | {"Manufactured::odd_axis": 2}, "cell", levels=levels)
    assert errors(solve(turned(settings, 90, "bitant"))) == pytest.approx(errors(solve(settings)), abs=1e-7)


@pytest.mark.parametrize("levels", [1, 3])
def test_a_quarter_turn_refuses_a_vectors_x_component(solve, levels):
    message = solve(turned(grid({}, "cell", levels=levels), 90), status=2).output
    assert "Manufactured::vx" in message and "not a scalar under a quarter turn" in message


@pytest.mark.parametrize("centring", ["cell", "vertex"])
def test_scattered_boxes_take_few_cycles_and_do_not_spoil_the_solution(solve, centring):
    uniform = solve(turned(grid(SPIRAL, centring, levels=1), 90, "bitant")).last("error.norm_inf")
    for seed in range(2, 6):
        result = solve(turned(grid(SPIRAL, centring, levels=4) | scattered(seed), 90, "bitant"))
        assert cycles(result) <= 20
        assert result.last("error.norm_inf") < 2 * uniform


@pytest.mark.parametrize(
    ("rotation", "centring", "levels", "ranks"),
    [(180, "cell", 1, 6), (90, "vertex", 1, 6), (180, "vertex", 3, 4), (90, "cell", 3, 3), (90, "vertex", 3, 5)],
)
def test_same_bits_with_a_turn(solve, rotation, centring, levels, ranks):
    settings = turned(grid(SPIRAL, centring, cells=24, levels=levels) | scattered(ranks), rotation)
    expected = solve(settings).numbers()
    assert solve(settings, "--poison", ranks=ranks).numbers() == expected
    assert solve(settings, threads=2).numbers() == expected


@pytest.mark.parametrize(
    ("case", "rotation", "levels", "ranks"),
    [(SPIRAL, 0, 1, 13), (SPIRAL, 90, 1, 7), ({}, 180, 2, 13), (PERIODIC, 0, 2, 5)],
)
def test_same_bits_on_thin_and_empty_parts(solve, case, rotation, levels, ranks):
    settings = grid(case | TIGHT, "cell", cells=10, levels=levels) | {"driver::ghost_size": 3}
    settings["driver::global_nsize"] += 4
    if rotation != 0:
        settings = turned(settings, rotation, "bitant")
    assert solve(settings, "--poison", ranks=ranks).numbers() == solve(settings).numbers()
