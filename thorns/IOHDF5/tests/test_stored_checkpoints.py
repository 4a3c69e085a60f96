"""Checkpoints that earlier versions wrote."""

import lzma
from pathlib import Path

import pytest
from output_cases import WAVE

FORMAT_1, FORMAT_2 = (Path(__file__).parent / name for name in ("format_1", "format_2"))


def test_a_checkpoint_of_format_1_still_continues(blackthorn):
    series = {"IOScalar::outScalar_vars": "WaveToy::state", "IO::out_every": 1}
    continued = blackthorn.run(WAVE, series | {"IO::recover": "auto", "IO::recover_dir": FORMAT_1})
    times, values = continued.series("pi.norm2")
    assert times == pytest.approx([0.1, 0.125, 0.15])
    assert values == pytest.approx(blackthorn.run(WAVE, series).series("pi.norm2")[1][4:], rel=1e-12)


def test_thorns_that_have_gained_parameters_and_scalars_continue_the_first_releases_run(blackthorn):
    continued = blackthorn.run(FORMAT_1 / "puncture.par", {"IO::recover": "auto", "IO::recover_dir": FORMAT_1})
    assert "the checkpoint is older than" in continued.output
    assert "HorizonFinder::spin_z" in continued.output
    reference = blackthorn.run(FORMAT_1 / "puncture.par")
    assert continued.last("irreducible_mass.maximum") == pytest.approx(1, abs=0.05)
    for name in ("alp.norm2", "betax.norm2", "kxy.norm2", "irreducible_mass.maximum"):
        assert continued.series(name)[1] == pytest.approx(reference.series(name)[1][3:], rel=1e-8)


def test_a_checkpoint_of_format_2_still_continues(blackthorn):
    run = blackthorn.run(FORMAT_2 / "wave.par", {"IO::recover": "auto", "IO::recover_dir": FORMAT_2})
    assert (run.summary["first_iteration"], run.summary["levels"]) == (2, 2)
    # The phase error of second-order differences, ω t (k Δx)² / 24, is 3e-4.
    assert run.last("phi_error.norm2") < 3e-4


@pytest.mark.parametrize(("name", "series"), [("fluid", ["dens.sum", "scon[0].norm2"]), ("translated", ["rho.sum"])])
def test_a_fluid_of_the_second_release_continues(blackthorn, name, series):
    stored = blackthorn.folder / "stored" / "checkpoint.chkpt.it_1.h5"
    stored.parent.mkdir()
    stored.write_bytes(lzma.decompress((FORMAT_2 / f"{name}.it_1.h5.xz").read_bytes()))
    settings = {"Cactus::cctk_itlast": 3, "IO::checkpoint_on_terminate": False}
    reference = blackthorn.run(FORMAT_2 / f"{name}.par", settings | {"IO::recover": "no"})
    continued = blackthorn.run(
        FORMAT_2 / f"{name}.par", settings | {"IO::recover": "auto", "IO::recover_dir": stored.parent}
    )
    assert continued.summary["first_iteration"] == 1
    for one in series:
        assert continued.series(one)[1] == pytest.approx(reference.series(one)[1][2:], rel=1e-12)
