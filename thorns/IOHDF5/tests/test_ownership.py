"""A run never removes, or silently adopts, the checkpoints of another."""

import shutil

import pytest
from output_cases import WAVE, checkpoint, checkpoints, contents

SERIES = {"IO::out_every": 1, "IOScalar::outScalar_vars": "WaveToy::phi", "IO::checkpoint_every": 2}
PROBING = SERIES | {"IO::recover": "autoprobe"}
SHARED = PROBING | {"IO::checkpoint_dir": "scratch"}
FIRST, SECOND = SHARED | {"IO::out_dir": "a"}, SHARED | {"IO::out_dir": "b", "Cactus::cctk_itlast": 12}


def saved(folder):
    return {name: data for name, data in contents(folder).items() if name.suffix == ".h5"}


def iterations(folder):
    return sorted(int(path.stem.rpartition("_")[2]) for path in folder.glob("*.h5"))


@pytest.mark.parametrize("folder", ["scratch", "a/checkpoints"])
def test_a_second_run_with_the_same_checkpoint_folder_is_refused(blackthorn, folder):
    first = FIRST if folder == "scratch" else PROBING | {"IO::out_dir": "a"}
    blackthorn.run(WAVE, first)
    before = contents(blackthorn.folder / folder)
    second = SECOND | {"IO::checkpoint_dir": folder}
    assert "written by the run in a." in blackthorn.run(WAVE, second, status=2).output
    assert "written by the run in a." in blackthorn.refuses(WAVE, second, "--overwrite")
    assert "written by the run in a." in blackthorn.refuses(WAVE, second | {"IOHDF5::checkpoint": False})
    assert contents(blackthorn.folder / folder) == before

    run = blackthorn.run(WAVE, first | {"Cactus::cctk_itlast": 8})
    assert run.summary["first_iteration"] == 6
    assert "warning" not in run.output


def test_a_run_that_asks_to_continue_another_is_told_so_and_keeps_only_its_own_few(blackthorn):
    scratch = blackthorn.folder / "scratch"
    blackthorn.run(WAVE, FIRST)
    before = saved(scratch)
    earlier = {"IO::recover": "manual", "IO::recover_file": "checkpoint.chkpt.it_4"}
    assert "later checkpoints, which the run in a wrote" in blackthorn.refuses(WAVE, SECOND | earlier)

    run = blackthorn.run(WAVE, SECOND | {"IO::recover_dir": "scratch"}, ranks=2)
    assert "it_6.h5, which the run in a wrote" in run.output
    assert iterations(scratch) == [4, 6, 10, 12]
    assert before.items() <= saved(scratch).items()
    assert "at iteration 12" in blackthorn.check(WAVE, SECOND).output
    assert "later checkpoints, which the run in b wrote" in blackthorn.refuses(WAVE, FIRST)


def test_overwrite_moves_another_runs_checkpoints_and_does_not_remove_them(blackthorn):
    blackthorn.run(WAVE, FIRST)
    before = saved(blackthorn.folder / "scratch")
    assert "scratch/replaced-1" in blackthorn.run(WAVE, SECOND | {"IO::recover": "no"}, "--overwrite").output
    assert saved(blackthorn.folder / "scratch/replaced-1") == before
    moved = FIRST | {"IO::checkpoint_dir": "scratch/replaced-1"}
    assert blackthorn.run(WAVE, moved).summary["first_iteration"] == 6


def test_a_branch_does_not_jump_to_where_the_first_run_has_come(blackthorn):
    first = PROBING | {"IO::out_dir": "a"}
    branch = PROBING | {"IO::out_dir": "b", "IO::recover_dir": "a/checkpoints", "IO::out_every": 100}
    blackthorn.run(WAVE, first)
    blackthorn.run(WAVE, branch | {"Cactus::cctk_itlast": 8})
    blackthorn.run(WAVE, first | {"Cactus::cctk_itlast": 12})
    assert "b/checkpoints/checkpoint.chkpt.it_8.h5" in blackthorn.check(WAVE, branch).output


def test_a_run_keeps_its_checkpoints_when_it_is_moved_and_a_copy_does_not_get_them(blackthorn):
    blackthorn.run(WAVE, FIRST)
    shutil.copytree(blackthorn.folder / "a", blackthorn.folder / "b")
    assert "written by the run in a." in blackthorn.refuses(WAVE, SECOND)
    shutil.rmtree(blackthorn.folder / "a")
    assert blackthorn.run(WAVE, SECOND).summary["first_iteration"] == 6
    assert iterations(blackthorn.folder / "scratch") == [10, 12]


def test_checkpoints_without_a_list_of_owners_go_by_the_runs_own_record(blackthorn):
    """The first release wrote no such list."""
    blackthorn.run(WAVE, FIRST)
    (blackthorn.folder / "scratch/.checkpoint.chkpt.owners").unlink()
    assert "written by another run" in blackthorn.refuses(WAVE, SECOND)
    blackthorn.run(WAVE, FIRST | {"Cactus::cctk_itlast": 8})
    assert iterations(blackthorn.folder / "scratch") == [6, 8]


def test_a_checkpoint_that_was_copied_into_a_new_directory_is_not_lost(blackthorn):
    first = blackthorn.run(WAVE, SERIES)
    copy = checkpoint(blackthorn.folder / "new", 6)
    copy.parent.mkdir(parents=True)
    shutil.copy(checkpoint(first.directory, 6), copy)
    assert "earlier run's checkpoints" in blackthorn.refuses(WAVE, SERIES | {"IO::out_dir": "new"})
    run = blackthorn.run(WAVE, PROBING | {"IO::out_dir": "new", "Cactus::cctk_itlast": 8})
    assert "no record of writing it" in run.output
    assert checkpoints(run.directory) == [6, 8]


def test_a_refusal_names_a_way_on_that_works(blackthorn):
    folder = {"IO::out_dir": "a"}
    blackthorn.run(WAVE, folder)
    assert "IO::recover" not in blackthorn.refuses(WAVE, folder)
    blackthorn.run(WAVE, SERIES | folder, "--overwrite")
    assert "set IO::recover = autoprobe" in blackthorn.refuses(WAVE, SERIES | folder)
    assert "continues from" in blackthorn.run(WAVE, PROBING | folder).output

    other = PROBING | folder | {"grid::dxyz": 0.125}
    assert "--set IO::recover=no --overwrite" in blackthorn.refuses(WAVE, other)
    blackthorn.run(WAVE, other | {"IO::recover": "no"}, "--overwrite")

    branch = PROBING | {"IO::out_dir": "b", "IO::recover_dir": "a/checkpoints"}
    assert "unused IO::out_dir with --set IO::recover=no" in blackthorn.refuses(WAVE, branch)
    blackthorn.run(WAVE, branch | {"IO::recover": "no"})
