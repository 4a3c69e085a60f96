import json
import re

import pytest
from output_cases import WAVE, Job, contents, every_output, last_iteration

SERIES = {"IOScalar::outScalar_vars": "WaveToy::phi", "IOScalar::outScalar_every": 1}
IN_OUT = SERIES | {"IO::out_dir": "out"}


def test_the_directory_is_named_after_the_parameter_file(blackthorn):
    file = blackthorn.folder / "grand été.par"
    file.write_text(WAVE)
    blackthorn.command(file)
    assert json.loads((blackthorn.folder / "grand été" / "summary.json").read_text())["status"] == "finished"


def test_an_earlier_run_is_refused_and_left_alone(blackthorn):
    directory = blackthorn.run(WAVE, IN_OUT).directory
    before = contents(directory)
    assert "--overwrite" in blackthorn.refuses(WAVE, IN_OUT)
    assert "earlier run" in blackthorn.run(WAVE, IN_OUT, status=2, ranks=2).output
    blackthorn.check(WAVE, IN_OUT, "--overwrite")
    assert contents(directory) == before


def test_overwrite_removes_only_what_the_run_wrote(blackthorn):
    first = blackthorn.run(WAVE, every_output("WaveToy::pi") | {"IO::out_dir": "out", "IO::checkpoint_every": 2})
    own = ["notes.txt", "fit.asc", "mine.h5", "checkpoints/readme", "segment-00000003/mine.h5"]
    for name in own:
        (first.directory / name).write_text("mine")
    (blackthorn.folder / "outside").write_text("mine")
    with (first.directory / "blackthorn.files").open("a") as journal:
        journal.write(f"output 0 0 ../outside\noutput 0 0 {blackthorn.folder}/outside\n")

    second = blackthorn.run(WAVE, IN_OUT, "--overwrite")
    assert set(map(str, contents(second.directory))) == {
        *own,
        *map(str, contents(blackthorn.run(WAVE, SERIES).directory)),
    }
    assert (blackthorn.folder / "outside").exists()
    assert len(second.series("phi.maximum")[0]) == 7


def test_a_run_in_the_users_own_folder_spares_its_files(blackthorn):
    for options in ([], ["--overwrite"]):
        blackthorn.run(WAVE, SERIES | {"IO::out_dir": "."}, *options)
        assert (blackthorn.folder / "test.par").read_text() == WAVE
        assert sorted(path.name for path in blackthorn.folder.glob("*.par")) == ["test.par", "test.resolved.par"]

    (blackthorn.folder / "out").mkdir()
    (blackthorn.folder / "out/phi.norm2.asc").write_text("mine")
    assert "phi.norm2.asc exists" in blackthorn.run(WAVE, IN_OUT, status=1).output
    assert (blackthorn.folder / "out/phi.norm2.asc").read_text() == "mine"


def test_the_record_repeats_the_run(blackthorn):
    first = blackthorn.run(WAVE, SERIES | {"WaveToy::amplitude": "1.0 / 3"}, ranks=2)
    assert blackthorn.run(first.directory / "test.par").numbers() == first.numbers()

    (record,) = json.loads((first.directory / "provenance.json").read_text())
    assert record["ranks"] == 2
    assert "WaveToy" in record["thorns"]
    assert record["version"] in blackthorn.command("--version").output
    assert record["compiler"]
    assert float(record["parameters"]["WaveToy::amplitude"]) == 1 / 3


def test_the_record_has_strings_as_plain_text(blackthorn):
    name = '$a "b" (c) \\ + char(65) #é'
    run = blackthorn.run(WAVE, {"IO::out_dir": name})
    (record,) = json.loads((run.directory / "provenance.json").read_text())
    assert record["parameters"]["IOUtil::out_dir"] == name
    assert record["parameters"]["WaveToy::initial_data"] == "plane"
    assert record["parameters"]["IOUtil::recover_dir"] == ""


def test_two_runs_cannot_share_a_directory_and_a_kill_frees_it(blackthorn):
    with Job(blackthorn, WAVE, IN_OUT | {"Cactus::terminate": "never"}) as job:
        job.wait_until(lambda: last_iteration(blackthorn.folder / "out/phi.norm2.asc") > 0)
        assert "in use" in blackthorn.refuses(WAVE, IN_OUT, "--overwrite")
        assert "in use" in blackthorn.run(WAVE, IN_OUT, "--overwrite", status=2).output
    blackthorn.run(WAVE, IN_OUT, "--overwrite")


@pytest.mark.parametrize("parameter", ["IO::out_dir", "IO::checkpoint_dir"])
def test_a_folder_that_cannot_be_made_is_named(blackthorn, parameter):
    (blackthorn.folder / "file").touch()
    assert "not a folder" in blackthorn.check(WAVE, {parameter: "file/out"}).output
    assert "file/out" in blackthorn.run(WAVE, {parameter: "file/out"}, status=1).output


def test_a_grid_too_large_for_the_memory_is_refused_with_the_estimate(blackthorn):
    run = blackthorn.run(WAVE, {"driver::global_nsize": 20_000}, status=2)
    # Two variables, each with three copies for ICN.
    assert float(re.search(r"needs about ([\d.]+) TB", run.output)[1]) >= 6 * 8 * 20_000**3 / 1e12
    assert not run.directory.exists()


def test_checkpoints_need_a_thorn_that_writes_them(blackthorn):
    assert "IOHDF5" in blackthorn.refuses(WAVE.replace("IOHDF5", ""), {"IO::checkpoint_every": 5})


def test_a_recovered_run_keeps_the_earlier_summary_until_it_is_overwritten(blackthorn):
    settings = IN_OUT | {"IO::checkpoint_on_terminate": True}
    first = blackthorn.run(WAVE, settings).summary
    run = blackthorn.run(WAVE, settings | {"IO::recover": "auto", "Cactus::cctk_itlast": 8})
    assert json.loads((run.directory / ".summary.earlier.json").read_text()) == first != run.summary
    assert not (blackthorn.run(WAVE, settings, "--overwrite").directory / ".summary.earlier.json").exists()
