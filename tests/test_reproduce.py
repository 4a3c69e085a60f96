"""tools/reproduce, on its one experiment that takes seconds."""

import subprocess
import sys
import time

import pytest
from blackthorn_reproduce.__main__ import EXPERIMENTS
from blackthorn_reproduce.runner import Runner, RunnerError, estimate_work, make_task
from blackthorn_reproduce.simulation import Result, Simulation
from harness import PROGRAM, ROOT


def reproduce(*arguments):
    command = [sys.executable, "-B", "-m", "blackthorn_reproduce", *arguments]
    return subprocess.run(command, cwd=ROOT / "tools/python", capture_output=True, text=True)


def test_the_appendix_is_reproduced_and_is_not_run_twice(tmp_path):
    first = reproduce("appendix", "--quick", "--output", tmp_path)
    assert first.returncode == 0, first.stderr
    table = (tmp_path / "claims.md").read_text()
    assert table.count("| reproduced |") == 3 and "not the paper's resolution" in table
    assert "**3 of 3 rows are reproduced**" in table and "Processor time: " in table
    assert (tmp_path / "appendix.png").read_bytes().startswith(b"\x89PNG")

    second = reproduce("appendix", "--quick", "--output", tmp_path)
    assert "finished at" in first.stdout and "finished at" not in second.stdout
    assert (tmp_path / "claims.md").read_text() == table


@pytest.mark.parametrize("quick", [False, True])
def test_every_simulation_passes_check_and_has_a_name_of_its_own(tmp_path, quick):
    named = {}
    for experiment in EXPERIMENTS.values():
        for simulation in experiment(quick).simulations().values():
            assert named.setdefault(simulation.name, simulation) == simulation
    assert all(estimate_work(make_task(simulation, PROGRAM, tmp_path)) > 0 for simulation in named.values())


def test_an_interrupted_run_goes_on_where_it_stopped(tmp_path):
    endless = Simulation("wave", "wave/standing.par", {"Cactus::cctk_final_time": 1e5})
    task = make_task(endless, PROGRAM, tmp_path)
    rows = task.folder / "phi_error.norm2.asc"

    summaries = []
    for _ in range(2):
        runner, size = Runner([task], 1), rows.stat().st_size if rows.exists() else 1000
        runner.start(task)
        while task.process.poll() is None and (not rows.exists() or rows.stat().st_size < size + 200):
            time.sleep(0.02)
        runner.stop()
        summaries.append(task.summary())
    assert summaries[1]["first_iteration"] == summaries[0]["iteration"] > 0
    starts = [float(line) for line in task.clock.read_text().split()]
    assert len(starts) == 2 and task.processor_seconds() == sum(starts) > 0


def test_a_blow_up_is_a_result(tmp_path):
    unstable = Simulation("wave", "wave/standing.par", {"time::dtfac": 5, "Cactus::cctk_final_time": 1000})
    task = make_task(unstable, PROGRAM, tmp_path)
    Runner([task], 1).run()
    assert Result(task.folder).fate().startswith("crashes at")
    with pytest.raises(RunnerError, match="other parameters"):
        make_task(Simulation("wave", "wave/standing.par"), PROGRAM, tmp_path)


def test_an_unknown_experiment_is_named():
    done = reproduce("apendix")
    assert done.returncode == 2 and "there is no experiment 'apendix'" in done.stderr
