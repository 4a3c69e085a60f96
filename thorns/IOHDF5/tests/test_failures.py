"""Writes that fail, and jobs that are killed."""

import contextlib
import os
import random
import re
import resource
import time
from pathlib import Path

import pytest
from kuibit.simdir import SimDir
from output_cases import WAVE, Job, checkpoint, checkpoints, every_output, fields, last_iteration, saved_state

LARGER = {"driver::global_nsize": 20, "IO::out_dir": "out", "IO::recover": "autoprobe"}
RECORDS = (".par", ".json", ".files", ".lock")


def run_with_size_limits(blackthorn, settings, limits):
    """Each rank may write files of so many bytes. The limit is set once MPI has made its own files."""
    with Job(blackthorn, WAVE, settings | {"Cactus::terminate": "never"}, len(limits)) as job:
        job.wait_until(lambda: "iteration" in job.log.read_text())
        for pid in job.ranks() or [job.process.pid]:
            environment = dict(
                item.partition("=")[::2] for item in Path(f"/proc/{pid}/environ").read_text().split("\0")
            )
            limit = limits[int(environment.get("OMPI_COMM_WORLD_RANK", 0))]
            if limit:
                resource.prlimit(pid, resource.RLIMIT_FSIZE, (limit, limit))
        assert job.process.wait(timeout=600) == 1, job.log.read_text()
    return job.log.read_text()


# With a limit on the second rank alone, the first finds room, and the write fails partway.
@pytest.mark.parametrize("limits", [[60_000], [60_000, 60_000], [None, 60_000]])
def test_a_checkpoint_that_cannot_be_written_leaves_the_earlier_ones(blackthorn, limits):
    blackthorn.run(WAVE, LARGER | {"IO::checkpoint_every": 3})
    log = run_with_size_limits(blackthorn, LARGER | {"IO::checkpoint_every": 300}, limits)
    assert "cannot write out/checkpoints/checkpoint.chkpt.it_" in log
    directory = blackthorn.folder / "out"
    assert sorted(directory.glob("checkpoints/*")) == sorted(checkpoint(directory, n) for n in checkpoints(directory))
    assert len(checkpoints(directory)) == 2
    assert "damaged" not in blackthorn.check(WAVE, LARGER).output


@pytest.mark.parametrize(
    ("output", "file", "limits"),
    [
        ("IOASCII::out2D_vars", "phi.xy.asc", [500_000]),
        ("IOHDF5::out_vars", "phi.h5", [500_000]),
        ("IOHDF5::out_vars", "phi.h5", [500_000, 500_000]),
    ],
)
def test_output_that_cannot_be_written_leaves_the_earlier_output(blackthorn, output, file, limits):
    settings = LARGER | {
        "IO::out_every": 20,
        output: "WaveToy::phi",
        "IOASCII::out2D_xz": False,
        "IOASCII::out2D_yz": False,
    }
    assert f"cannot write out/{file}: File too large" in run_with_size_limits(blackthorn, settings, limits)
    assert_readable(blackthorn.folder / "out", "xy" if "ASCII" in output else "xyz")


def assert_readable(directory, axes):
    grids = SimDir(directory).gf[axes]
    grids.num_ghost = [0] * len(axes)
    assert len(grids["phi"].available_iterations) >= 2
    for snapshot in grids["phi"]:
        (data,) = snapshot.all_components
        assert data.data.shape == (20,) * len(axes)
        assert 0 < abs(data.data).max() < 10


def test_output_that_fails_on_one_rank_is_reported(blackthorn):
    settings = LARGER | {"IO::out_every": 20, "IOHDF5::out_vars": "WaveToy::phi"}
    assert "cannot write out/phi.h5" in run_with_size_limits(blackthorn, settings, [None, 500_000])


@pytest.mark.slow  # the rank that fails waits 20 seconds for the other
@pytest.mark.parametrize("file", ["phi.h5", "checkpoints/checkpoint.chkpt.it_"])
def test_a_write_that_fails_on_one_rank_ends_the_job_under_romio(blackthorn, monkeypatch, file):
    monkeypatch.setenv("OMPI_MCA_io", "^ompio")
    blackthorn.run(WAVE, LARGER | {"IO::checkpoint_every": 3})
    output = {"IO::out_every": 20, "IOHDF5::out_vars": "WaveToy::phi"}
    settings = LARGER | (output if file == "phi.h5" else {"IO::checkpoint_every": 300})
    assert re.search(f"cannot write out/.*{file}", run_with_size_limits(blackthorn, settings, [None, 60_000]))
    assert not list(blackthorn.folder.rglob("*.tmp"))
    assert "damaged" not in blackthorn.check(WAVE, LARGER).output


def kill_and_resume(blackthorn, parameters, settings, variable, kills):
    """Returns the finished run, and how many kills left a checkpoint half written."""
    chance = random.Random(6)
    directory = blackthorn.folder / "out"
    table = directory / f"{variable}.norm2.asc"
    settings = settings | {"IO::out_dir": "out", "IO::recover": "autoprobe", "IO::checkpoint_every": 3}
    drafts = directory / "checkpoints"
    ranks, inside_checkpoint = 0, 0
    for kill in range(kills):
        ranks = chance.choice([count for count in (1, 2, 3, 4) if count != ranks])
        target = last_iteration(table) + chance.randrange(1, 4)
        with Job(blackthorn, parameters, settings | {"Cactus::terminate": "never"}, ranks) as job:
            job.wait_until(lambda target=target: last_iteration(table) >= target)
            if kill % 3 == 0:
                job.freeze_while(lambda: any(size_of(draft) for draft in drafts.glob("*.tmp")))
            elif kill % 3 == 1:
                job.freeze_while(lambda: is_writing_fields(job))
            else:
                time.sleep(chance.uniform(0, 0.05))
        inside_checkpoint += any(drafts.glob("*.tmp"))
    end = {"Cactus::terminate": "iteration", "Cactus::cctk_itlast": last_iteration(table) + 2}
    return blackthorn.run(parameters, settings | end | {"IO::checkpoint_on_terminate": True}), inside_checkpoint


def size_of(path):
    with contextlib.suppress(FileNotFoundError):
        return path.stat().st_size


def is_writing_fields(job):
    with contextlib.suppress(FileNotFoundError):
        pid = (job.ranks() or [job.process.pid])[0]
        open_files = [os.readlink(link) for link in Path(f"/proc/{pid}/fd").iterdir()]
        return any(name.endswith(".h5") and ".it_" not in name for name in open_files)


@pytest.mark.parametrize(
    ("parameters", "grid", "variable", "kills"),
    [
        (WAVE, {}, "WaveToy::phi", 6),
        pytest.param(
            "brill/quick.par",
            {"driver::global_nsize": 14, "grid::dxyz": 0.3, "BrillData::amplitude": 1},
            "ADMBase::alp",
            20,
            marks=pytest.mark.slow,
        ),
    ],
    ids=["wave", "brill"],
)
def test_kills_at_any_moment_change_no_number(blackthorn, parameters, grid, variable, kills):
    settings = (
        grid | every_output(variable) | {"IOScalar::outScalar_every": 1, "IOScalar::outScalar_reductions": "norm2"}
    )
    run, inside_checkpoint = kill_and_resume(blackthorn, parameters, settings, variable.split("::")[1], kills)
    last = run.summary["iteration"]
    assert inside_checkpoint >= kills / 3

    end = {"Cactus::terminate": "iteration", "Cactus::cctk_itlast": last, "IO::checkpoint_on_terminate": True}
    reference = blackthorn.run(parameters, settings | end)
    assert run.numbers() == reference.numbers()
    assert fields(run.directory) == fields(reference.directory)
    assert saved_state(checkpoint(run.directory, last)) == saved_state(checkpoint(reference.directory, last))
    assert {path.suffix for path in run.directory.rglob("*.*")} <= {".asc", ".h5", ".xmf", ".unused", *RECORDS}


@pytest.mark.slow
@pytest.mark.parametrize("ranks", [1, 2])
def test_memory_does_not_grow(blackthorn, ranks):
    def resident_kilobytes(iteration):
        job.wait_until(lambda: last_iteration(blackthorn.folder / "out/phi.norm2.asc") >= iteration)
        pages = (int(Path(f"/proc/{pid}/statm").read_text().split()[1]) for pid in job.ranks() or [job.process.pid])
        return max(pages) * resource.getpagesize() // 1024

    settings = every_output("WaveToy::phi", 20) | {"IO::out_dir": "out", "IO::checkpoint_every": 100}
    with Job(blackthorn, WAVE, settings | {"Cactus::terminate": "never", "driver::periodic": True}, ranks) as job:
        early, late = resident_kilobytes(1000), resident_kilobytes(11_000)
    print(f"{early} kB, and {late} kB after 10,000 more steps")
    assert late - early < 1024
