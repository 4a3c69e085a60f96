"""Ranks that do not see the same folders. Two working directories stand in for two hosts."""

import os
import shutil
import subprocess

import pytest
from harness import PROGRAM, mpirun
from output_cases import WAVE, checkpoints, contents

FIELDS = {"IOHDF5::out_vars": "WaveToy::phi", "IO::out_every": 2}
SERIES = {"IOScalar::outScalar_vars": "WaveToy::phi", "IO::out_every": 2}


def run_apart(blackthorn, settings, status):
    command = ["run", *blackthorn.arguments(WAVE, {"IO::out_dir": "out"} | settings)]
    for host in ("a", "b"):
        (blackthorn.folder / host).mkdir(exist_ok=True)
    first, second = (["--wdir", blackthorn.folder / host, PROGRAM, *command] for host in ("a", "b"))
    done = subprocess.run(
        [*mpirun(1), "--timeout", "120", *first, ":", "-n", "1", *second],
        env=os.environ | {"OMP_NUM_THREADS": "1", "OMPI_MCA_mpi_yield_when_idle": "1"},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
    )
    assert done.returncode == status, done.stdout + done.stderr
    return done.stderr


@pytest.mark.parametrize(
    ("settings", "folder", "parameter"),
    [
        ({}, "out/checkpoints", "IO::out_dir"),
        (FIELDS | {"IO::checkpoint_dir": "../shared"}, "out", "IO::out_dir"),
        ({"IO::out_dir": "../shared", "IO::checkpoint_dir": "own/saved"}, "own/saved", "IO::checkpoint_dir"),
    ],
)
def test_a_folder_that_is_not_shared_is_refused_before_anything_is_written(blackthorn, settings, folder, parameter):
    message = run_apart(blackthorn, settings | {"IO::checkpoint_every": 2}, 2)
    assert f"{blackthorn.folder}/b) do not share the folder {folder}." in message
    assert f"set {parameter}" in message
    assert {path.name for path in blackthorn.folder.rglob("*")} == {"a", "b", "test.par"}


def test_a_copy_of_the_folder_on_each_host_is_not_a_shared_one(blackthorn):
    blackthorn.run(WAVE, {"IO::out_dir": "a/out", "IO::checkpoint_every": 2})
    shutil.copytree(blackthorn.folder / "a", blackthorn.folder / "b")
    before = contents(blackthorn.folder / "a")
    assert "do not share" in run_apart(blackthorn, {"IO::recover": "auto"}, 2)
    assert contents(blackthorn.folder / "a") == before


def test_a_checkpoint_that_one_rank_does_not_see_is_not_called_damaged(blackthorn):
    blackthorn.run(WAVE, {"IO::out_dir": "a/first", "IO::checkpoint_every": 2})
    settings = {"IO::out_dir": "../shared", "IO::recover": "auto", "IO::recover_dir": "first/checkpoints"}
    message = run_apart(blackthorn, settings, 2)
    assert "it_6.h5: rank 1 (" in message
    assert "damaged" not in message
    # Reading needs only a copy.
    shutil.copytree(blackthorn.folder / "a/first", blackthorn.folder / "b/first")
    run_apart(blackthorn, settings, 0)


def test_only_folders_with_hdf5_files_need_be_shared(blackthorn):
    run_apart(blackthorn, SERIES | {"IO::checkpoint_dir": "../shared/checkpoints", "IO::checkpoint_every": 2}, 0)
    assert checkpoints(blackthorn.folder / "shared") == [4, 6]
    assert (blackthorn.folder / "a/out/phi.norm2.asc").exists()
