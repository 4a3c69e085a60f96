"""The flesh's scheduler and grid, through the thorns in flesh/tests/probes."""

import pytest
from harness import BUILD

PROBES = ("--thorn-path", BUILD / "tests" / "probes")
PROBE = """
ActiveThorns = "CartGrid3D Time Probe ProbeHelper IOUtil IOScalar"
driver::global_nsize = 10
grid::dxyz = 0.125
Cactus::cctk_itlast = 5
"""


def run(blackthorn, scenario, settings=None, *options, **how):
    return blackthorn.run(PROBE, {"Probe::scenario": scenario} | (settings or {}), *PROBES, *options, **how)


@pytest.mark.parametrize(
    ("ranks", "width", "settings"),
    [
        (1, 1, {"grid::domain": "octant"}),
        (4, 2, {"grid::domain": "octant", "grid::avoid_origin": False}),
        (1, 3, {"driver::periodic": True}),
        (2, 2, {"driver::periodic": True}),
        (3, 1, {"driver::periodic": True, "driver::periodic_z": False, "grid::domain": "bitant"}),
        (8, 3, {"grid::domain": "quadrant"}),
    ],
)
def test_a_thorn_without_sync_gets_right_ghosts(blackthorn, ranks, width, settings):
    grid = {"driver::ghost_size": width, "driver::global_nsize": 8 + 2 * width, "Cactus::cctk_itlast": 0}
    result = run(blackthorn, "ghosts", settings | grid, "--poison", ranks=ranks)
    assert result.summary["scalars"]["Probe::result"] < 1e-10


def test_the_schedule_shows_the_implied_sync(blackthorn):
    text = blackthorn.command("schedule", *blackthorn.arguments(PROBE, {}), *PROBES).output
    steps = ["Probe::fill_strain", "sync Probe::strain", "Probe::compare_neighbours"]
    assert sorted(steps, key=text.index) == steps
    assert text.count("sync ") == 1


def test_while_if_arrays_and_aliased_functions(blackthorn):
    expected = 0
    for iteration in range(6):
        expected = (expected + 15) * (3 if iteration % 2 else 1)
    result = run(blackthorn, "flow", {"Probe::length": 5, "ProbeHelper::factor": 3})
    assert result.summary["scalars"]["Probe::result"] == expected


def test_time_levels_rotate(blackthorn):
    output = {"IOScalar::outScalar_every": 1, "IOScalar::outScalar_vars": "Probe::fibonacci"}
    result = run(blackthorn, "levels", output | {"IOScalar::outScalar_reductions": "minimum maximum"}, "--poison")
    for reduction in ("minimum", "maximum"):
        assert list(result.series(f"fibonacci.{reduction}")[1]) == [1, 2, 3, 5, 8, 13]


@pytest.mark.parametrize(("every", "runs", "ranks"), [(1, 6, 1), (5, 2, 2)])
def test_a_triggered_routine_runs_once_for_all_its_readers(blackthorn, every, runs, ranks):
    result = run(blackthorn, "trigger", {"Probe::read_every": every}, ranks=ranks, threads=2)
    assert result.summary["scalars"]["Probe::result"] == 8**3
    # The summary reads the counter at the last iteration, which has had its run.
    assert result.summary["scalars"]["Probe::visits"] == runs * 8**3


@pytest.mark.parametrize(
    ("scenario", "message"),
    [
        ("unwritten", "Probe::misbehave left Probe::faulty unwritten at point [2, 3, 7]"),
        ("overread", "Probe::misbehave computed Probe::faulty from points outside its READS"),
        ("overwritten", "Probe::misbehave wrote Probe::faulty outside the interior"),
    ],
)
def test_poison_names_the_routine_that_broke_its_declaration(blackthorn, scenario, message):
    octant = {"grid::domain": "octant"}
    run(blackthorn, scenario, octant)
    assert message in run(blackthorn, scenario, octant, "--poison", ranks=2, status=1).output


def test_an_error_on_one_rank_ends_all_with_one_message(blackthorn):
    result = run(blackthorn, "local error", ranks=4, status=1)
    assert result.output.count("the marked point failed") == 1
    assert (result.summary["status"], result.summary["iteration"]) == ("failed", 3)


@pytest.mark.parametrize("ranks", [1, 3])
def test_a_run_that_is_not_finite_never_finishes(blackthorn, ranks):
    result = run(blackthorn, "infinite", ranks=ranks, status=3)
    assert "t = 0.3125: Probe::faulty is not finite at (x, y, z) = (-0.3125, -0.1875, 0.3125)" in result.output
    assert result.summary["status"] == "blow-up"


@pytest.mark.parametrize(
    ("scenario", "message"),
    [
        ("never written", "Probe::read_faulty reads Probe::faulty, which nothing has written"),
        ("no boundary", "reads the outer boundary of Probe::faulty"),
        ("cycle", "form a cycle"),
    ],
)
def test_a_wrong_schedule_is_refused_before_anything_is_written(blackthorn, scenario, message):
    result = run(blackthorn, scenario, status=2)
    assert message in result.output and "schedule.ccl:" in result.output
    assert not result.directory.exists()


def test_a_missing_thorn_is_named_with_its_provider(blackthorn):
    message = blackthorn.refuses('ActiveThorns = "Probe"', {}, *PROBES)
    assert "'Grid': add CartGrid3D" in message
    assert "the function 'Scale': add ProbeHelper" in message


@pytest.mark.parametrize("ranks", [2, 5])
def test_ranks_with_fewer_points_than_the_ghost_width_get_right_ghosts(blackthorn, ranks):
    grid = {"driver::ghost_size": 3, "driver::global_nsize": 10, "Cactus::cctk_itlast": 0}
    assert run(blackthorn, "ghosts", grid, "--poison", ranks=ranks).summary["scalars"]["Probe::result"] < 1e-10


def test_a_grid_too_large_for_memory_is_refused_with_the_estimate(blackthorn):
    assert "needs about 56 PB" in blackthorn.refuses(PROBE, {"driver::global_nsize": 100000}, *PROBES)


def test_every_finding_is_listed(blackthorn):
    settings = {"Probe::lenght": 3, "time::dtfac": -1, "IOScalar::outScalar_vars": "Probe::strian"}
    message = blackthorn.refuses(PROBE, settings | {"driver::ghost_size": 4}, *PROBES)
    for finding in ("length", "dtfac", "did you mean 'Probe::strain'", "ghost width of 4"):
        assert finding in message


@pytest.mark.parametrize(
    ("rule", "last"), [("iteration", 5), ("time", 3), ("either", 3), ("any", 3), ("both", 5), ("all", 5)]
)
def test_termination_rules(blackthorn, rule, last):
    step = {"time::timestep_method": "given", "time::timestep": 0.1, "Cactus::cctk_final_time": 0.30000000000000004}
    assert run(blackthorn, "flow", step | {"Cactus::terminate": rule}).summary["iteration"] == last
