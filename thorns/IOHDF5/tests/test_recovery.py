import json
import random
import shutil
import signal

import h5py
import numpy as np
import pytest
from output_cases import WAVE, Job, checkpoint, checkpoints, contents, every_output, fields, last_iteration, saved_state

OUTPUT = every_output("WaveToy::phi") | {"IOHDF5::out2D_vars": ""}
RESUMABLE = OUTPUT | {"IO::out_dir": "out", "IO::checkpoint_every": 2, "IO::recover": "autoprobe"}
LONGER = RESUMABLE | {"Cactus::cctk_itlast": 9}


def assert_undisturbed(blackthorn, run):
    reference = blackthorn.run(WAVE, OUTPUT | {"Cactus::cctk_itlast": run.summary["iteration"]})
    assert run.numbers() == reference.numbers()
    assert fields(run.directory) == fields(reference.directory)


def starts(run):
    return [start["recovered_iteration"] for start in json.loads((run.directory / "provenance.json").read_text())]


def test_output_continues_without_gap_or_repeat_on_other_ranks(blackthorn):
    for last, ranks in ((3, 2), (7, 3), (9, 1)):
        run = blackthorn.run(WAVE, RESUMABLE | {"Cactus::cctk_itlast": last}, ranks=ranks)
    assert starts(run) == [None, 2, 6]
    assert checkpoints(run.directory) == [6, 8]
    assert_undisturbed(blackthorn, run)


def test_a_finished_run_stays_finished(blackthorn):
    blackthorn.run(WAVE, RESUMABLE)
    run = blackthorn.run(WAVE, RESUMABLE, "--overwrite")
    assert starts(run) == [None, 6]
    assert run.summary["status"] == "finished"
    assert_undisturbed(blackthorn, run)


def test_a_run_without_a_checkpoint_starts_again_but_only_as_itself(blackthorn):
    blackthorn.run(WAVE, RESUMABLE | {"Cactus::cctk_itlast": 1})
    assert "another simulation" in blackthorn.refuses(WAVE, RESUMABLE | {"WaveToy::amplitude": 2})
    assert "starts again and replaces its output" in blackthorn.check(WAVE, RESUMABLE).output
    assert_undisturbed(blackthorn, blackthorn.run(WAVE, RESUMABLE))


def test_a_run_whose_checkpoints_are_gone_does_not_start_again(blackthorn):
    shutil.rmtree(blackthorn.run(WAVE, RESUMABLE).directory / "checkpoints")
    assert "checkpoints are not in" in blackthorn.refuses(WAVE, LONGER)


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ({}, []),
        ({"IO::checkpoint_every": 1, "IO::checkpoint_keep": 3}, [4, 5, 6]),
        ({"IO::checkpoint_every": 4, "IO::checkpoint_on_terminate": True}, [4, 6]),
        ({"IO::checkpoint_ID": True}, [0]),
        ({"IO::checkpoint_every_walltime_hours": 1e-12, "IO::checkpoint_keep": -1}, [1, 2, 3, 4, 5, 6]),
        ({"IO::checkpoint_every_walltime_hours": 100}, []),
    ],
)
def test_when_checkpoints_are_written(blackthorn, settings, expected):
    assert checkpoints(blackthorn.run(WAVE, settings).directory) == expected


def test_the_wall_time_limit_leaves_a_checkpoint(blackthorn):
    stopped = blackthorn.run(WAVE, RESUMABLE | {"Cactus::max_runtime": 1e-9}, status=4)
    assert checkpoints(stopped.directory) == [0]
    assert_undisturbed(blackthorn, blackthorn.run(WAVE, RESUMABLE))


@pytest.mark.parametrize(
    ("number", "ranks"), [(signal.SIGTERM, 1), (signal.SIGINT, 1), (signal.SIGUSR1, 1), (signal.SIGUSR1, 2)]
)
def test_a_signal_leaves_a_checkpoint_and_no_extra_row(blackthorn, number, ranks):
    series = {"IOScalar::outScalar_vars": "WaveToy::phi", "IO::out_every": 7}
    settings = series | {"IO::out_dir": "out", "IO::recover": "autoprobe"}
    with Job(blackthorn, WAVE, settings | {"Cactus::terminate": "never"}, ranks) as job:
        job.wait_until(lambda: last_iteration(blackthorn.folder / "out/phi.norm2.asc") > 0)
        job.process.send_signal(number)
        assert job.process.wait() == 4, job.log.read_text()
    (stop,) = checkpoints(blackthorn.folder / "out")
    end = {"Cactus::cctk_itlast": stop + 10}
    assert blackthorn.run(WAVE, settings | end).numbers() == blackthorn.run(WAVE, series | end).numbers()


def test_manual_recovery_and_a_branch_into_another_directory(blackthorn):
    first = blackthorn.run(WAVE, RESUMABLE)
    before = contents(first.directory)
    branch = LONGER | {"IO::out_dir": "branch", "IO::recover_dir": "out/checkpoints"}
    blackthorn.run(WAVE, branch | {"Cactus::cctk_itlast": 7})
    assert blackthorn.run(WAVE, branch).series("phi.norm2")[0] == pytest.approx([0.175, 0.2, 0.225])
    assert contents(first.directory) == before

    manual = {"IO::recover": "manual", "IO::recover_file": "checkpoint.chkpt.it_4", "Cactus::cctk_itlast": 5}
    run = blackthorn.run(WAVE, RESUMABLE | manual)
    assert checkpoints(run.directory) == [4]
    assert_undisturbed(blackthorn, run)


def test_a_named_checkpoint_folder_is_protected_too(blackthorn):
    settings = {"IO::checkpoint_dir": "safe", "IO::checkpoint_every": 2}
    blackthorn.run(WAVE, settings)
    assert "earlier run's checkpoints" in blackthorn.refuses(WAVE, settings)
    blackthorn.run(WAVE, settings | {"Cactus::cctk_itlast": 3}, "--overwrite")
    assert [path.name for path in (blackthorn.folder / "safe").glob("*.h5")] == ["checkpoint.chkpt.it_2.h5"]


def truncate(path):
    path.write_bytes(path.read_bytes()[:-100])


def flip(path, offset):
    data = bytearray(path.read_bytes())
    data[offset] ^= 0x10
    path.write_bytes(data)


def flip_in(dataset):
    def damage(path):
        with h5py.File(path) as file:
            offset = file[dataset].id.get_offset()
        flip(path, offset + 200)

    return damage


@pytest.mark.parametrize(
    ("damage", "ranks"),
    [(truncate, 1), (flip_in("WaveToy::pi tl=0"), 2), (flip_in("header"), 1), (lambda path: path.write_bytes(b""), 1)],
)
def test_a_damaged_checkpoint_is_reported_and_the_one_before_is_used(blackthorn, damage, ranks):
    damage(checkpoint(blackthorn.run(WAVE, RESUMABLE).directory, 6))
    run = blackthorn.run(WAVE, LONGER, ranks=ranks)
    assert "it_6.h5 is damaged" in run.output
    assert starts(run) == [None, 4]
    assert_undisturbed(blackthorn, run)


def test_without_a_usable_checkpoint_nothing_is_touched(blackthorn):
    directory = blackthorn.run(WAVE, RESUMABLE).directory
    truncate(checkpoint(directory, 6))
    flip_in("WaveToy::phi tl=0")(checkpoint(directory, 4))
    before = contents(directory)
    output = blackthorn.run(WAVE, LONGER, "--overwrite", status=2).output
    assert "it_6.h5" in output
    assert "WaveToy::phi has the wrong checksum" in output
    assert contents(directory) == before
    assert "no checkpoint" in blackthorn.refuses(WAVE, {"IO::recover": "auto"})


@pytest.mark.parametrize("flips", [25, pytest.param(1000, marks=pytest.mark.slow)])
def test_a_flipped_bit_in_the_files_structure_is_found_or_harmless(blackthorn, flips):
    settings = {"IO::out_dir": "out", "IO::checkpoint_on_terminate": True, "IO::recover": "autoprobe"}
    path = checkpoint(blackthorn.run(WAVE, settings).directory, 6)
    sound, state = path.read_bytes(), saved_state(path)
    is_structure = np.ones(len(sound), bool)
    with h5py.File(path) as file:
        for dataset in file.values():
            is_structure[dataset.id.get_offset() :][: dataset.id.get_storage_size()] = False
    # Most zeros are padding.
    offsets = np.flatnonzero(is_structure & (np.frombuffer(sound, np.uint8) != 0)).tolist()

    for offset in random.Random(1).sample(offsets, min(flips, len(offsets))):
        path.write_bytes(sound)
        flip(path, offset)
        check = blackthorn.check(WAVE, settings, status=None)
        assert (check.status == 2 and "damaged" in check.output) or (check.status == 0 and saved_state(path) == state)


def test_what_does_not_fit_is_refused_by_name(blackthorn):
    path = checkpoint(blackthorn.run(WAVE, RESUMABLE).directory, 6)
    message = blackthorn.refuses(WAVE, LONGER | {"WaveToy::amplitude": 2, "driver::global_nx": 12})
    assert "WaveToy::amplitude" in message
    assert "global_nx" in message

    without_output = {name: value for name, value in LONGER.items() if not name.endswith("_vars")}
    assert "it lacks ADMBase::alp" in blackthorn.refuses(WAVE + 'ActiveThorns = "ADMBase"', without_output)
    other = "\n".join(line for line in WAVE.splitlines() if "WaveToy::" not in line).replace("WaveToy", "")
    assert "another simulation, with the state of WaveToy" in blackthorn.refuses(other, without_output)

    with h5py.File(path, "r+") as file:
        del file["WaveToy::pi tl=0"]
    assert "WaveToy::pi tl=0 is missing" in blackthorn.check(WAVE, LONGER).output
    with h5py.File(path, "r+") as file:
        file.attrs.modify("format_version", 99)
    assert "format version 99" in blackthorn.refuses(WAVE, LONGER)


def test_a_state_that_is_not_finite_is_never_saved(blackthorn):
    unstable = {"time::dtfac": 1e20, "NaNChecker::check_every": 0, "IO::checkpoint_every": 1, "driver::periodic": True}
    run = blackthorn.run(WAVE, unstable, status=3)
    assert checkpoints(run.directory)[-1] == run.summary["iteration"] - 1
    for values in saved_state(checkpoint(run.directory, run.summary["iteration"] - 1)).values():
        assert np.isfinite(np.frombuffer(values)).all()


def test_the_checksums_are_as_documented(blackthorn):
    def checksum(words):
        bits = words + np.arange(1, len(words) + 1, dtype=np.uint64) * np.uint64(0x9E3779B97F4A7C15)
        bits = (bits ^ bits >> np.uint64(30)) * np.uint64(0xBF58476D1CE4E5B9)
        bits = (bits ^ bits >> np.uint64(27)) * np.uint64(0x94D049BB133111EB)
        return f"{np.sum(bits ^ bits >> np.uint64(31)):016x}"

    with h5py.File(checkpoint(blackthorn.run(WAVE, RESUMABLE, ranks=2).directory, 6)) as file:
        first_line, text = file["header"][()].split(b"\n", 1)
        assert checksum(np.frombuffer(text, np.uint8).astype(np.uint64)) == first_line.decode()
        variables = json.loads(text)["variables"]
        assert len(variables) >= 2
        for saved in variables:
            values = file[f"{saved['name']} tl={saved['time_level']}"][()]
            assert checksum(values.ravel().view(np.uint64)) == saved["checksum"]
