"""What a refined grid prints and refuses, and what it does when the memory is short."""

import json
import re
import resource
import subprocess

import pytest
from harness import PROGRAM
from spacetimes import thin_periodic_grid
from test_refinement import BURGERS, PROBES, THREE_LEVELS

WAVE = "wave/refined.par"


def test_check_prints_the_levels_and_the_summary_counts_their_steps(blackthorn):
    plan = blackthorn.check(WAVE).output
    # 32³ points on each level, with 128, 256 and 512 steps for each unit of time.
    assert "Levels    3 of at most 3, with 98304 interior points and 2.936e+07 point-steps" in plan
    assert re.search(r"^ +2 +0.0078125 +0.00195312 +1 +32768 +-0.1211 to 0.1211", plan, re.MULTILINE)
    summary = blackthorn.run(WAVE, {"Cactus::cctk_final_time": 2 / 128}).summary
    assert (summary["grid_points"], summary["levels"], summary["point_steps"]) == (98304, 3, 2 * 7 * 32768)


def test_check_shows_how_ranks_share_the_levels(blackthorn):
    plan = blackthorn.check(WAVE, {}, "--ranks", 8).output
    rows = [line.split() for line in plan.partition("Sharing")[2].splitlines()[2:5]]
    assert [row[:4] for row in rows] == [[str(level), "8", "4096", "1"] for level in range(3)]
    assert all(1 <= int(row[4]) <= 7 for row in rows)


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"driver::time_refinement_factors": "1 2 4"}, "must be a list of whole numbers"),
        ({"driver::time_refinement_factors": "[1, 2.5, 5]"}, "must be a list of whole numbers"),
        ({"driver::time_refinement_factors": "[1, 2]"}, "has 2 numbers, but driver::max_refinement_levels is 3"),
        ({"driver::time_refinement_factors": "[2, 4, 8]"}, "must start with 1"),
        ({"driver::time_refinement_factors": "[1, 2, 3]"}, "gives level 2 3 steps"),
        ({"driver::time_refinement_factors": "[1, 1, 1]", "time::dtfac": 0.5}, "level 1"),
        ({"driver::ghost_size": 2}, "driver::ghost_size = 3 or more"),
        ({"driver::global_nsize": 100000, "driver::max_refinement_levels": 19}, "at most 12 levels"),
        (
            {"driver::periodic": False, "grid::domain": "octant", "driver::refinement_centering": "vertex"},
            "the symmetry plane x = 0 lies between points",
        ),
    ],
)
def test_bad_levels_are_refused(blackthorn, settings, cause):
    assert cause in blackthorn.refuses(WAVE, settings)


@pytest.mark.parametrize(
    ("habit", "cause"),
    [
        ("own scheme", "steps 'elapsed' with a scheme of its own"),
        ("global write", "writes 'elapsed' in a global routine"),
        ("global step", "announce_step is a global routine inside a step"),
    ],
)
def test_a_thorn_that_needs_one_level_is_refused_by_name(blackthorn, habit, cause):
    settings = thin_periodic_grid(16, 2) | {"ProbeBurgers::habit": habit}
    blackthorn.run(BURGERS, settings, *PROBES)
    message = blackthorn.refuses(BURGERS + THREE_LEVELS, settings, *PROBES)
    assert "the thorn ProbeBurgers cannot run on a refined grid" in message and cause in message


def limited(blackthorn, megabytes, command, parameters, settings):
    def limit():
        resource.setrlimit(resource.RLIMIT_AS, (megabytes * 10**6,) * 2)

    arguments = [PROGRAM, command, *blackthorn.arguments(parameters, settings)]
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    return subprocess.run(arguments, cwd=blackthorn.folder, preexec_fn=limit, **options)


def test_check_and_the_run_agree_about_a_limit_on_each_process(blackthorn):
    settings = {"driver::global_nsize": 80, "Cactus::cctk_final_time": 0.02}
    needed = float(re.search(r"about (\d+) MB", blackthorn.check("brill/one_plus_log.par", settings).output)[1])
    for command in ("check", "run"):
        refused = limited(blackthorn, round(needed + 390), command, "brill/one_plus_log.par", settings)
        assert refused.returncode == 2 and "each process is limited to" in refused.stdout
        allowed = limited(blackthorn, round(needed + 410), command, "brill/one_plus_log.par", settings)
        assert allowed.returncode == 0, allowed.stdout


def test_a_regrid_beyond_the_memory_stops_with_a_checkpoint(blackthorn):
    """A large box drifts in from outside the grid."""
    settings = {"driver::periodic": False, "Cactus::cctk_final_time": 6 / 128, "IO::recover": "autoprobe"}
    settings |= {"Regrid::num_centres": 2, "Regrid::num_levels_2": 3, "Regrid::radius_2": "[0, 1, 0.9]"}
    settings |= {"Regrid::position_x_2": 2.1, "Regrid::velocity_x_2": -64}
    stopped = limited(blackthorn, 500, "run", WAVE, settings)
    assert stopped.returncode == 4 and "the next regrid would need" in stopped.stdout, stopped.stdout
    summary = json.loads((blackthorn.folder / "refined" / "summary.json").read_text())
    assert summary["status"] == "interrupted" and 0 < summary["iteration"] < 6 and "regrid" in summary["message"]

    resumed = blackthorn.run(WAVE, settings | {"IO::out_dir": "refined"})
    assert resumed.summary["first_iteration"] == summary["iteration"]
    assert resumed.numbers() == blackthorn.run(WAVE, settings).numbers()
