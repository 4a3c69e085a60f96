"""Files that someone changes while the run goes on, and tables whose columns change at a recovery."""

import contextlib
import gzip
import json
import os
import shutil
import signal
import subprocess
from xml.etree import ElementTree

import h5py
import numpy as np
import pytest
from harness import ROOT
from kuibit.simdir import SimDir
from output_cases import TIME_STEP, WAVE, Job, checkpoints, contents, last_iteration

EVERY = 100
OUTPUT = {
    "IO::out_dir": "out",
    "IO::recover": "autoprobe",
    "IO::out_every": EVERY,
    "driver::periodic": True,
    # The table of pi tells the tests how far the run has come.
    "IOScalar::outScalar_vars": "WaveToy::phi WaveToy::pi{out_every=10}",
    "IOScalar::outScalar_reductions": "norm2",
    "IOASCII::out2D_vars": "WaveToy::phi",
    "IOASCII::out2D_xz": False,
    "IOASCII::out2D_yz": False,
    "IOHDF5::out_vars": "WaveToy::phi",
}
FILES = ("phi.norm2.asc", "phi.xy.asc", "phi.h5", "phi.xmf")


class Disturbed:
    """A run that is paused between two outputs, and later stopped by a signal."""

    def __init__(self, blackthorn, job):
        self.job, self.directory = job, blackthorn.folder / "out"

    def iteration(self):
        return last_iteration(self.directory / "pi.norm2.asc")

    @contextlib.contextmanager
    def paused(self, after):
        """Gives the iteration of the next output."""
        self.job.wait_until(lambda: self.iteration() > after)
        self.job.freeze_while(lambda: 10 <= self.iteration() % EVERY <= EVERY - 20)
        next_output = self.iteration() // EVERY * EVERY + EVERY
        yield next_output
        self.send(signal.SIGCONT)
        self.job.wait_until(lambda: self.iteration() > next_output + EVERY)

    def send(self, number):
        for pid in self.job.ranks() or [self.job.process.pid]:
            os.kill(pid, number)

    def stop(self):
        self.send(signal.SIGUSR1)
        assert self.job.process.wait(timeout=60) == 4, self.job.log.read_text()
        return self.job.log.read_text()


@contextlib.contextmanager
def disturbed(blackthorn, settings=None, ranks=1):
    with Job(blackthorn, WAVE, OUTPUT | {"Cactus::terminate": "never"} | (settings or {}), ranks) as job:
        yield Disturbed(blackthorn, job)


def readings(directory):
    """What kuibit finds of phi in each kind of file, by iteration."""
    run = SimDir(directory)
    run.gf.xy.num_ghost = [0, 0]
    series = run.ts.norm2["phi"]
    found = {"series": dict(zip(np.rint(series.t / TIME_STEP).astype(int).tolist(), series.y, strict=True))}
    for axes in ("xy", "xyz"):
        field = run.gf[axes]["phi"]
        found[axes] = {n: field[n].get_level(0).data.tobytes() for n in field.available_iterations}
    return found


def finish_and_compare(blackthorn, lost, directory="out", last=None):
    """Recovers the run, and holds it against an undisturbed one. `lost` says which iterations of a kind have gone."""
    end = {"Cactus::cctk_itlast": last or checkpoints(blackthorn.folder / directory)[-1] + EVERY}
    run = blackthorn.run(WAVE, OUTPUT | end | {"IO::out_dir": directory})
    assert run.summary["first_iteration"] > 0
    expected = readings(blackthorn.run(WAVE, OUTPUT | end | {"IO::out_dir": "undisturbed"}).directory)
    assert readings(run.directory) == {
        kind: {n: value for n, value in outputs.items() if not lost(kind, n)} for kind, outputs in expected.items()
    }
    assert ElementTree.parse(run.directory / "phi.xmf").findall("Domain/Grid/Grid")
    return run


def remove(path):
    path.unlink()


def rename(path):
    path.rename(f"{path}.old")


def empty(path):
    path.write_bytes(b"")


def replace(path):
    path.write_text("someone's notes")


@pytest.mark.parametrize(("change", "ranks"), [(remove, 1), (remove, 2), (rename, 1), (empty, 1), (replace, 2)])
def test_a_file_that_is_lost_starts_again(blackthorn, change, ranks):
    with disturbed(blackthorn, ranks=ranks) as run:
        with run.paused(EVERY) as first:
            for name in FILES:
                change(run.directory / name)
        log = run.stop()
    for name in FILES:
        assert log.count(f"out/{name} has {'gone' if change in (remove, rename) else 'been changed'}") == 1
        assert change is not replace or (run.directory / f"{name}.changed-1").read_text() == "someone's notes"
    finish_and_compare(blackthorn, lambda _, n: n < first)


@pytest.mark.parametrize("ranks", [1, 2])
def test_the_description_of_a_lost_hdf5_file_keeps_only_the_other_segments(blackthorn, ranks):
    saved = 2 * EVERY
    blackthorn.run(WAVE, OUTPUT | {"Cactus::cctk_itlast": saved, "IO::checkpoint_on_terminate": True})
    with disturbed(blackthorn, ranks=ranks) as run:
        with run.paused(saved + EVERY) as first:
            next(run.directory.glob("segment-*/phi.h5")).unlink()
        run.stop()
    finish_and_compare(blackthorn, lambda kind, n: kind == "xyz" and saved < n < first)
    times = [float(time.get("Value")) for time in ElementTree.parse(run.directory / "phi.xmf").iter("Time")]
    assert [round(time / TIME_STEP) for time in times] == list(readings(run.directory)["xyz"])


def cut(path):
    path.write_bytes(path.read_bytes()[:-5])


def test_a_file_that_is_cut_keeps_its_whole_outputs(blackthorn):
    with disturbed(blackthorn) as run:
        with run.paused(2 * EVERY) as first:
            for name in FILES:
                cut(run.directory / name)
            left = {name: (run.directory / name).read_bytes() for name in FILES}
        run.stop()
    for name, text in left.items():
        kept = (run.directory / name).read_bytes() if name.endswith(".asc") else b""
        assert kept + (run.directory / f"{name}.changed-1").read_bytes() == text
    finish_and_compare(blackthorn, lambda kind, n: n < first if kind == "xyz" else n == first - EVERY)


def copy_onto_itself(path):
    shutil.copy(path, f"{path}.copy")
    shutil.move(f"{path}.copy", path)


def test_a_true_copy_and_harmless_edits_lose_nothing(blackthorn):
    with disturbed(blackthorn) as run:
        with run.paused(EVERY):
            for name in FILES:
                copy_onto_itself(run.directory / name)
            with h5py.File(run.directory / "phi.h5", "r+") as file:
                file["mine"] = np.arange(5000)
        assert "warning (" not in run.job.log.read_text()
        with run.paused(0):
            with (run.directory / "phi.norm2.asc").open("a") as table:
                table.write("# a note\n")
            plane = run.directory / "phi.xy.asc"
            (run.directory / "phi.xy.asc.gz").write_bytes(gzip.compress(plane.read_bytes()))
            plane.unlink()
        run.stop()
    assert (run.directory / "phi.norm2.asc").read_text().endswith("# a note\n")
    finish_and_compare(blackthorn, lambda *_: False)


@pytest.mark.parametrize("is_put_back", [False, True])
def test_recovery_from_before_a_file_started_again_repeats_and_cuts_no_row(blackthorn, is_put_back):
    saved = 3 * EVERY
    blackthorn.run(WAVE, OUTPUT | {"Cactus::cctk_itlast": saved, "IO::checkpoint_on_terminate": True})
    tables = [blackthorn.folder / "out" / name for name in FILES[:2]]
    with disturbed(blackthorn) as run:
        with run.paused(saved) as first:
            for table in tables:
                rename(table)
        # The new files grow longer than the old ones were at the checkpoint, and then the run is killed.
        run.job.wait_until(lambda: run.iteration() > first + 2 * saved)
    for table in tables if is_put_back else []:
        shutil.move(f"{table}.old", table)
    finish_and_compare(blackthorn, lambda kind, n: not is_put_back and kind != "xyz" and n <= saved, last=2 * saved)


@pytest.mark.parametrize(("is_renamed", "ranks"), [(False, 1), (True, 2)])
def test_a_folder_that_has_gone_is_made_again_and_locked(blackthorn, is_renamed, ranks):
    with disturbed(blackthorn, ranks=ranks) as run:
        with run.paused(EVERY) as first:
            run.directory.rename(blackthorn.folder / "old") if is_renamed else shutil.rmtree(run.directory)
        with run.paused(0):
            assert "in use" in blackthorn.refuses(WAVE, OUTPUT)
        run.stop()
    assert len(json.loads((run.directory / "provenance.json").read_text())) == 1
    assert (run.directory / "test.par").exists()
    finish_and_compare(blackthorn, lambda _, n: n < first)
    assert not is_renamed or list(readings(blackthorn.folder / "old")["xyz"]) == list(range(0, first, EVERY))


def test_a_run_whose_folder_another_has_taken_goes_on_beside_it(blackthorn):
    with disturbed(blackthorn) as run:
        with run.paused(EVERY) as first:
            shutil.rmtree(run.directory)
            other = contents(blackthorn.run(WAVE, OUTPUT | {"WaveToy::amplitude": 2}).directory)
            run.directory = blackthorn.folder / "out-displaced-1"
        assert "out is no longer this run's folder" in run.stop()
    # The paused run may have been about to add a row to the table of pi.
    now = contents(blackthorn.folder / "out")
    assert all(now[name] == other[name] for name in other if name.name in (*FILES, "provenance.json", "summary.json"))
    finish_and_compare(blackthorn, lambda _, n: n < first, "out-displaced-1")


def test_damaged_records_are_written_again(blackthorn):
    with disturbed(blackthorn, {"IO::checkpoint_dir": "saved"}) as run:
        with run.paused(EVERY):
            cut(run.directory / "provenance.json")
            empty(run.directory / "blackthorn.files")
            shutil.rmtree(blackthorn.folder / "saved")
        run.stop()
    assert json.loads((run.directory / "provenance.json").read_text())
    assert (blackthorn.folder / "saved/.checkpoint.chkpt.lock").exists()
    shutil.move(blackthorn.folder / "saved", run.directory / "checkpoints")
    finish_and_compare(blackthorn, lambda *_: False)


def test_a_run_without_output_still_leaves_its_summary(blackthorn):
    settings = {"IO::out_dir": "out", "Cactus::terminate": "never", "IOHDF5::checkpoint": False}
    with Job(blackthorn, WAVE, settings | {"driver::periodic": True}) as job:
        job.wait_until((blackthorn.folder / "out/provenance.json").exists)
        shutil.rmtree(blackthorn.folder / "out")
        job.process.send_signal(signal.SIGUSR1)
        assert job.process.wait(timeout=60) == 4
    assert json.loads((blackthorn.folder / "out/summary.json").read_text())["status"] == "interrupted"


def test_a_strange_file_in_the_way_of_a_later_one_is_kept(blackthorn):
    settings = OUTPUT | {"IO::out_every": 1, "IO::checkpoint_every": 2}
    stranger = blackthorn.folder / "out/segment-00000003/phi.h5"
    stranger.parent.mkdir(parents=True)
    replace(stranger)
    assert list(readings(blackthorn.run(WAVE, settings).directory)["xyz"]) == list(range(7))
    assert stranger.with_name("phi.h5.changed-1").read_text() == "someone's notes"


LISTS = ("IOScalar::outScalar_vars", "IOASCII::out0D_vars", "IOASCII::out1D_vars", "IOHDF5::out_vars")
PHI, PI = (f"WaveToy::{name}{{file='wavetoy-state'}}" for name in ("phi", "pi"))


@pytest.mark.parametrize(
    "starts",
    [
        [f"{PHI} {PI}", f"{PI} {PHI}", f"{PI} {PHI}", f"{PHI} {PI}"],
        [PHI, f"{PI} {PHI}", PI],
        ["WaveToy::state", f"{PHI} {PI}", "WaveToy::state"],
    ],
    ids=["reordered", "added and dropped", "moved between files"],
)
def test_columns_that_change_at_a_recovery_keep_their_names(blackthorn, starts):
    common = {"IO::out_every": 1, "IO::checkpoint_on_terminate": True, "IO::recover": "autoprobe"}

    def run(variables, last, folder):
        settings = common | dict.fromkeys(LISTS, variables) | {"Cactus::cctk_itlast": last, "IO::out_dir": folder}
        found = SimDir(blackthorn.run(WAVE, settings).directory)
        found.gf.x.num_ghost = [0]
        return found

    for number, variables in enumerate(starts):
        changed = run(variables, 2 * number + 1, "out")
    plain = run("WaveToy::state", 2 * len(starts) - 1, "plain")
    for name in ("phi", "pi"):
        due = [n for n in range(2 * len(starts)) if f"::{name}" in starts[n // 2] or "::state" in starts[n // 2]]
        for kind in ("norm2", "scalar"):
            series, expected = getattr(changed.ts, kind)[name], getattr(plain.ts, kind)[name]
            assert (series.t.tolist(), series.y.tolist()) == (expected.t[due].tolist(), expected.y[due].tolist())
        for axes in ("x", "xyz"):
            field, expected = changed.gf[axes][name], plain.gf[axes][name]
            assert field.available_iterations == due
            assert all(np.array_equal(field[n].get_level(0).data, expected[n].get_level(0).data) for n in due)


def test_going_back_before_a_change_of_columns_undoes_it(blackthorn):
    common = {"IO::out_every": 1, "IO::checkpoint_every": 4, "IO::recover": "autoprobe", "IO::out_dir": "out"}
    first, second = ({"IOScalar::outScalar_vars": variables} for variables in (f"{PHI} {PI}", PI))
    blackthorn.run(WAVE, common | first)
    assert "goes on in out/segment-00000005/wavetoy-state" in blackthorn.run(WAVE, common | second).output
    run = blackthorn.run(WAVE, common | first)
    assert run.numbers() == blackthorn.run(WAVE, first | {"IO::out_every": 1}).numbers()


def test_a_sum_over_another_region_gets_a_table_of_its_own(blackthorn):
    settings = {
        "IO::out_every": 1,
        "IO::checkpoint_on_terminate": True,
        "IO::recover": "autoprobe",
        "IO::out_dir": "out",
    }
    settings |= {"IOScalar::outScalar_vars": "WaveToy::phi", "IOScalar::outScalar_reductions": "sum"}
    blackthorn.run(WAVE, settings | {"Cactus::cctk_itlast": 3})
    run = blackthorn.run(WAVE, settings | {"IOScalar::region": "box", "IOScalar::box_max[0]": 0.25})
    assert (len(run.series("phi.sum")[0]), len(run.series("segment-00000004/phi.sum")[0])) == (4, 3)
    assert "to (0.25, " in (run.directory / "segment-00000004/phi.sum.asc").read_text()


@pytest.mark.slow
def test_the_plots_are_drawn_after_all_this(blackthorn):
    with disturbed(blackthorn) as run:
        with run.paused(EVERY):
            shutil.rmtree(run.directory)
        with run.paused(0):
            for name in FILES:
                cut(run.directory / name)
        run.stop()
    subprocess.run([ROOT / "tools/plot", run.directory, "--variables", "phi"], check=True)
    assert {"phi.series.png", "phi.xy.png"} <= {path.name for path in (run.directory / "plots").iterdir()}
