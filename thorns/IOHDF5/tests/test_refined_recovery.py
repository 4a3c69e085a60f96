"""Checkpoints of a grid whose levels move."""

import json
import os
import random
import subprocess
import time

import h5py
import numpy as np
import pytest
from harness import PROGRAM
from output_cases import (
    REFINED,
    Job,
    checkpoint,
    checkpoints,
    every_output,
    exact_phi,
    fields,
    last_iteration,
    saved_state,
)

OUTPUT = every_output("WaveToy::phi", 2) | {"IOASCII::out2D_vars": "", "IOScalar::outScalar_every": 1}
OUTPUT |= {"IO::checkpoint_on_terminate": True}
RESUMABLE = OUTPUT | {"IO::out_dir": "out", "IO::recover": "autoprobe"}


def until(iteration):
    return {"Cactus::cctk_itlast": iteration}


def levels(run, iteration):
    with h5py.File(checkpoint(run.directory, iteration)) as file:
        assert file.attrs["format_version"] == 2
        return json.loads(file["header"][()].split(b"\n", 1)[1])["levels"]


def assert_same(run, reference):
    last = reference.summary["iteration"]
    assert run.numbers() == reference.numbers()
    assert fields(run.directory) == fields(reference.directory)
    assert saved_state(checkpoint(run.directory, last)) == saved_state(checkpoint(reference.directory, last))


@pytest.mark.parametrize("centring", ["cell", "vertex"])
def test_recovery_on_other_ranks_changes_no_bit(blackthorn, centring):
    grid = {"driver::refinement_centering": centring, "IO::checkpoint_keep": -1}
    for last, ranks in ((0, 1), (5, 3), (10, 2)):
        run = blackthorn.run(REFINED, RESUMABLE | grid | until(last), "--poison", ranks=ranks)
    assert run.summary["first_iteration"] == 5
    assert levels(run, 0) != levels(run, 5) != levels(run, 10)
    assert_same(run, blackthorn.run(REFINED, OUTPUT | grid | until(10)))


def test_a_level_that_first_appears_after_a_recovery_has_the_runs_time(blackthorn):
    blackthorn.run(REFINED, RESUMABLE | {"Regrid::num_levels_1": 2} | until(6))
    run = blackthorn.run(REFINED, RESUMABLE, ranks=2)
    assert (len(levels(run, 6)), len(levels(run, 8))) == (2, 3)
    with h5py.File(run.directory / "segment-00000007/phi.h5") as file:
        data = file["WAVETOY::phi it=8 tl=0 rl=2 c=0"]
        lines = [
            x + dx * np.arange(n)
            for x, dx, n in zip(*map(data.attrs.get, ("origin", "delta")), data.shape[::-1], strict=True)
        ]
        errors = [np.abs(data[()].T - exact_phi(*np.ix_(*lines), step * 0.025)).max() for step in range(11)]
    assert np.argmin(errors) == 8


def test_boxes_that_are_resized_at_a_recovery_go_on_moving(blackthorn):
    larger = {"Regrid::radius_1[1]": 0.5, "Regrid::radius_1[2]": 0.25, "IO::checkpoint_keep": -1}
    blackthorn.run(REFINED, RESUMABLE | until(3))
    run = blackthorn.run(REFINED, RESUMABLE | larger | {"IO::checkpoint_every": 4}, ranks=2)
    reference = blackthorn.run(REFINED, OUTPUT | larger | {"IO::checkpoint_every": 1})
    assert levels(run, 3) != levels(reference, 3)
    assert levels(run, 4) == levels(reference, 4) != levels(run, 8) == levels(reference, 8)


def test_damage_on_a_fine_level_is_found(blackthorn):
    path = checkpoint(blackthorn.run(REFINED, RESUMABLE | {"IO::checkpoint_every": 7}).directory, 8)
    with h5py.File(path, "r+") as file:
        file["WaveToy::pi tl=0 rl=1 c=1"][1, 2, 3] += 1e-15
    output = blackthorn.check(REFINED, RESUMABLE).output
    assert "WaveToy::pi has the wrong checksum" in output
    assert "at iteration 7" in output
    assert "max_refinement_levels" in blackthorn.refuses(REFINED, RESUMABLE | {"driver::max_refinement_levels": 4})


@pytest.mark.parametrize(("complete", "every"), [(0, 0), (2, 2), (3, 2)])
def test_a_regrid_that_outgrows_the_memory_leaves_a_checkpoint_and_all_output(blackthorn, complete, every):
    # Centre 2 comes from afar, and is in the grid for one iteration, with boxes that would need gigabytes.
    settings = RESUMABLE | {"driver::max_refinement_levels": 6, "IO::checkpoint_every": every}
    settings |= {"Regrid::velocity_x_2": 400, "Regrid::position_x_2": -10 * complete}
    large = {"Regrid::num_levels_2": 6} | {f"Regrid::radius_2[{level}]": 1.2 - level / 10 for level in range(1, 6)}
    if complete == 0:
        blackthorn.run(REFINED, settings | {"Cactus::max_runtime": 1e-9}, status=4)
    for _ in range(2):
        arguments = blackthorn.arguments(REFINED, settings | large)
        stopped = subprocess.run(
            ["prlimit", f"--as={2**30}", PROGRAM, "run", *arguments],
            cwd=blackthorn.folder,
            env=os.environ | {"OMP_NUM_THREADS": "1"},
            capture_output=True,
            text=True,
        )
        assert stopped.returncode == 4, stopped.stderr
        assert "the next regrid would need" in stopped.stderr
        assert checkpoints(blackthorn.folder / "out")[-1] == complete
    settings |= until(complete + 2)
    assert_same(blackthorn.run(REFINED, settings), blackthorn.run(REFINED, settings | {"IO::out_dir": "alone"}))


# The boxes circle a periodic grid, so that the run can go on for any length of time.
CIRCLING = {"driver::periodic": True, "driver::global_ny": 14, "driver::global_nz": 6, "Regrid::num_levels_2": 1}
CIRCLING |= {"Regrid::num_centres": 1, "IO::out_every": 3, "IOHDF5::out2D_vars": "", "IO::checkpoint_every": 2}


@pytest.mark.parametrize("kills", [3, pytest.param(200, marks=pytest.mark.slow)])
def test_kills_at_random_moments_change_no_number(blackthorn, kills):
    chance = random.Random(19)
    directory = blackthorn.folder / "out"
    table, starts = directory / "phi.norm2.asc", directory / "provenance.json"
    half_written = 0
    for kill in range(kills):
        before = starts.read_text() if starts.exists() else ""
        target = last_iteration(table) + chance.randrange(1, 4)
        with Job(blackthorn, REFINED, RESUMABLE | CIRCLING | until(10**6), (1, 2, 1, 1, 3, 1, 1, 1)[kill % 8]) as job:
            # Some fall in the start-up and some in the recovery, and the others in steps, output and checkpoints.
            if kill % 10 == 8:
                time.sleep(chance.uniform(0, 0.3))
            elif kill % 10 == 9:
                job.wait_until(lambda text=before: starts.exists() and starts.read_text() != text, pause=0.001)
            else:
                job.wait_until(lambda target=target: last_iteration(table) >= target, pause=0.002)
                time.sleep(chance.uniform(0, 0.02))
        half_written += any(directory.glob("checkpoints/*.tmp"))
        assert "damaged" not in job.log.read_text()
    end = until(max([last_iteration(table), *checkpoints(directory)]) + 2)
    print(f"{half_written} of {kills} kills left half a checkpoint; {end}")
    run = blackthorn.run(REFINED, RESUMABLE | CIRCLING | end)
    assert len({start["recovered_iteration"] for start in json.loads(starts.read_text())}) > kills / 3
    assert_same(run, blackthorn.run(REFINED, OUTPUT | CIRCLING | end | {"IO::checkpoint_every": 0}))
