"""Follows docs/write-a-thorn.md: writes the files that it shows, and runs its commands."""

import os
import re

import numpy as np
import pytest
from harness import PROGRAM, ROOT, Blackthorn
from thorn_project import call, write_files

PAGE = (ROOT / "docs" / "write-a-thorn.md").read_text()
# A paragraph that starts with a file's name introduces that file.
FILE = re.compile(r"^`([\w/.]+)` (?:.+\n)+\n```(?!sh)\w*\n((?s:.*?))^```", re.MULTILINE)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = write_files(tmp_path_factory.mktemp("tutorial"), dict(FILE.findall(PAGE)))
    commands = "".join(re.findall(r"^```sh\n(.*?)^```", PAGE, re.MULTILINE | re.DOTALL))
    environment = os.environ | {"PATH": f"{PROGRAM.parent}:{os.environ['PATH']}", "OMP_NUM_THREADS": "1"}
    (folder / "log").write_text(call("bash", "-e", "-c", commands, cwd=folder, env=environment))
    return folder


def error_after_one_crossing(directory):
    table = np.loadtxt(directory / "u.x.asc")
    last = table[table[:, 8] == 2]
    return np.abs(last[:, 12] - np.sin(2 * np.pi * last[:, 9])).max()


def test_the_wave_comes_back_with_a_second_order_error(folder):
    coarse = error_after_one_crossing(folder / "crossing")
    assert coarse == pytest.approx(0.01, rel=0.1)
    settings = {"driver::global_nx": 130, "grid::dxyz": 1 / 128}
    fine = Blackthorn(folder).run(folder / "Advect/test/crossing.par", settings, "--thorn-path", "Advect/build")
    assert coarse / error_after_one_crossing(fine.directory) == pytest.approx(4, rel=0.02)


def test_flat_space_has_the_volume_of_its_box(folder):
    assert re.search(r'"Volume::volume": 8(\.0)?\b', (folder / "log").read_text())


def test_the_analysis_thorn_reads_an_evolved_metric(folder):
    parameters = (ROOT / "parfiles/brill/quick.par").read_text() + 'ActiveThorns = "Volume"\n'
    settings = {"Cactus::cctk_final_time": 0.1, "IOASCII::out0D_every": 1, "IOASCII::out0D_vars": "Volume::volume"}
    summary = (
        Blackthorn(folder).run(parameters, settings | {"IO::out_dir": "brill"}, "--thorn-path", "Volume/build").summary
    )
    # A positive mass makes ψ exceed 1 nearly everywhere.
    assert 1.05 < summary["scalars"]["Volume::volume"] / (summary["grid_points"] * 0.16**3) < 2
