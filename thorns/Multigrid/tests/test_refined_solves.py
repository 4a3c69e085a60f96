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
