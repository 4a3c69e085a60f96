"""What was written for the first release keeps working and keeps its results, and what it stored still opens."""

import io
import lzma
import math
import shutil
import subprocess
import tarfile

import numpy as np
import pytest
from examples import CROPPED, shrunken, until
from harness import BUILD, ROOT, Blackthorn
from thorn_project import build

COMMIT = "bcb52fd"
EXAMPLES = [
    *(f"benchmark/{name}.par" for name in ("maximal", "order2", "order4", "tov")),
    "boson_star/equilibrium.par",
    *(f"brill/{name}.par" for name in ("one_plus_log", "quick", "strong", "weak")),
    *(f"misner/{name}.par" for name in ("maximal", "small")),
    *(f"puncture/{name}.par" for name in ("head_on", "single")),
    *(f"shock_tube/{name}.par" for name in ("blast_wave", "strong_blast_wave")),
    *(f"tov/{name}.par" for name in ("fixed_metric", "static")),
    *(f"wave/{name}.par" for name in ("pulse", "standing")),
]

# The first release ran these examples with these settings and IO::checkpoint_on_terminate, up to iteration 2.
# Its checkpoints are in first_release/, packed by xz. IOHDF5's tests hold one of WaveToy.
CHECKPOINTED = {
    "boson_star/equilibrium.par": {"driver::global_nsize": 9, "grid::dxyz": 1.2},
    "brill/quick.par": {"driver::global_nsize": 9, "grid::dxyz": 0.5, "BrillData::amplitude": 1},
    "puncture/single.par": {"driver::global_nsize": 14, "grid::dxyz": 0.125},
    "tov/static.par": {"driver::global_nsize": 11, "grid::dxyz": 1.6},
}


@pytest.fixture(scope="module")
def release(tmp_path_factory):
    """A folder with the first release's examples, test suites and template."""
    if not shutil.which("git"):
        pytest.skip("git is not installed")
    if subprocess.run(["git", "cat-file", "-e", f"{COMMIT}:parfiles"], cwd=ROOT, capture_output=True).returncode:
        pytest.skip(f"the git history does not reach the first release, {COMMIT}")
    command = ["git", "archive", COMMIT, "parfiles", "test-suites", "flesh/templates"]
    folder = tmp_path_factory.mktemp("release")
    with tarfile.open(fileobj=io.BytesIO(subprocess.check_output(command, cwd=ROOT))) as archive:
        for member in filter(tarfile.TarInfo.isfile, archive):
            (folder / member.name).parent.mkdir(parents=True, exist_ok=True)
            (folder / member.name).write_bytes(archive.extractfile(member).read())
    return folder


@pytest.fixture(scope="module")
def thorn(release):
    """What its `new-thorn NewThorn` wrote, built against today's headers."""
    folder = release / "flesh/templates/thorn"
    lists = folder / "CMakeLists.txt"
    lists.write_text(lists.read_text().replace('"@PREFIX@"', f"[==[{BUILD}]==]"))
    assert "warning" not in build(folder)
    return folder


def test_no_example_is_left_out(release):
    folder = release / "parfiles"
    assert sorted(str(file.relative_to(folder)) for file in folder.rglob("*.par")) == EXAMPLES


@pytest.mark.parametrize("example", EXAMPLES)
def test_an_example_passes_check_and_takes_a_step(blackthorn, release, example):
    file = release / "parfiles" / example
    blackthorn.check(file)
    small = CROPPED.get(example) or shrunken(blackthorn, file, 26)
    summary = blackthorn.run(file, small | until(1)).summary
    assert (summary["status"], summary["iteration"]) == ("finished", 1)


def test_the_stored_results_are_still_met(blackthorn, release):
    suites = release / "test-suites"
    output = blackthorn.command("test", "--suites", suites).output
    assert f"{len(list(suites.glob('*/*.par')))} tests passed, 0 failed" in output


def test_a_thorn_builds_unchanged_and_passes_its_suite(thorn):
    output = Blackthorn(thorn).command("test", "NewThorn", "--thorn-path", "build").output
    assert "1 test passed, 0 failed" in output


def test_that_thorn_gives_the_right_decay_on_a_refined_grid(blackthorn, thorn):
    """The box lies about the crest of the sine wave, at x = 1/4."""
    refined = (thorn / "example.par").read_text()
    refined += """
    ActiveThorns = "Regrid"
    driver::max_refinement_levels = 2
    Regrid::num_centres  = 1
    Regrid::num_levels_1 = 2
    Regrid::position_x_1 = 0.25
    Regrid::radius_1[1]  = 0.1875
    """
    # Level 1 has twice the D Δt / Δx² of level 0, and must stay below 1/6.
    settings = {"time::dtfac": 0.125, "IOScalar::outScalar_reductions": "maximum norm2"}
    run = blackthorn.run(refined, settings, "--thorn-path", thorn / "build")

    times, size = run.series("u.norm2")
    assert times[-1] == 1
    # Level 0's second differences slow the decay by (kΔx)² / 12 of its rate, which makes 1.3e-3 by t = 1.
    assert size / size[0] == pytest.approx(np.exp(-4 * math.pi**2 * 0.01 * times), rel=2e-3)
    # Only the finer level has a point this near to the crest.
    assert run.series("u.maximum")[1][0] == pytest.approx(math.cos(2 * math.pi / 128), rel=1e-12)


@pytest.mark.parametrize("example", CHECKPOINTED)
def test_a_checkpoint_continues_as_a_run_from_the_start_does(blackthorn, release, example):
    packed = ROOT / "tests/first_release" / f"{example.split('/')[0]}.h5.xz"
    (blackthorn.folder / "old").mkdir()
    (blackthorn.folder / "old/checkpoint.chkpt.it_2.h5").write_bytes(lzma.decompress(packed.read_bytes()))

    file = release / "parfiles" / example
    series = {"IOScalar::outScalar_every": 1, "IOScalar::outScalar_vars": "ADMBase::alp ADMConstraints::ham"}
    settings = CHECKPOINTED[example] | until(4) | series
    continued = blackthorn.run(file, settings | {"IO::recover": "auto", "IO::recover_dir": "old"})
    whole = blackthorn.run(file, settings)
    assert continued.summary["first_iteration"] == 2
    for name in ("alp.norm2", "ham.norm2"):
        assert continued.series(name)[1] == pytest.approx(whole.series(name)[1][3:], rel=1e-8), name
