"""A new thorn builds, runs and tests as its README says."""

import math
import os
import re

import numpy as np
import pytest
from harness import PROGRAM, ROOT, Blackthorn
from thorn_project import build, call, replace_in


def test_a_new_thorn_works_and_its_suite_notices_changes(tmp_path):
    thorn = tmp_path / "my thörn"
    Blackthorn(tmp_path).command("new-thorn", "Heat", "--output", thorn)
    commands = re.search(r"```sh\n(.*?)```", (thorn / "README.md").read_text(), re.DOTALL)[1]
    environment = os.environ | {"PATH": f"{PROGRAM.parent}:{os.environ['PATH']}", "OMP_NUM_THREADS": "1"}
    output = call("bash", "-e", "-c", commands, cwd=thorn, env=environment)
    assert "warning" not in output

    height = np.loadtxt(thorn / "example" / "u.maximum.asc")[:, 2]
    assert height[-1] / height[0] == pytest.approx(math.exp(-4 * math.pi**2 * 0.01), rel=2e-3)
    assert "100% tests passed" in call("ctest", "--test-dir", thorn / "build")

    # The example's limit is Δx² / 6 Δt = 0.0208.
    for diffusivity in (0.020, 0.022):
        options = ["--thorn-path", "build", "--overwrite", "--set", f"Heat::diffusivity={diffusivity}"]
        output = Blackthorn(thorn).command("check", "example.par", *options).output
        assert ("the time step is unstable" in output) == (diffusivity > 0.0208)

    assert "--thorn-path" in Blackthorn(thorn).command("check", "example.par", status=2).output

    def suite(status):
        return Blackthorn(thorn).command("test", "Heat", "--thorn-path", "build", status=status).output

    expected = thorn / "test" / "decay" / "u.norm2.asc"
    replace_in(expected, "0.707106", "0.707107")
    assert "u.norm2.asc" in suite(1)
    replace_in(expected, "0.707107", "0.707106")
    suite(0)

    replace_in(thorn / "src" / "diffusion.cpp", "p, in.params.diffusivity", "p, -in.params.diffusivity")
    assert len(re.findall("Building CXX", build(thorn))) == 1
    assert "u.maximum.asc" in suite(1)


@pytest.mark.parametrize(("reduction", "start"), [("maximum", math.sin(3 * math.pi / 8)), ("norm2", math.sqrt(0.5))])
def test_the_expected_output_is_the_exact_solution_of_the_scheme(reduction, start):
    spacing, step, diffusivity = 0.125, 0.0625, 0.02
    z = -diffusivity * step * (2 * math.sin(math.pi * spacing) / spacing) ** 2
    three_icn_iterations = 1 + z + z**2 / 2 + z**3 / 4
    table = np.loadtxt(ROOT / "flesh/templates/thorn/test/decay" / f"u.{reduction}.asc")
    assert list(table[:, 0]) == [0, 2, 4, 6, 8]
    assert table[:, 2] == pytest.approx(start * three_icn_iterations ** table[:, 0], rel=1e-13)


@pytest.mark.parametrize("name", ["2fast", "my-thorn", "../up", "class", "std", "exp", "bssn", "Grid", "x" * 65])
def test_a_name_that_cannot_work_is_refused(blackthorn, name):
    assert f"'{name}'" in blackthorn.command("new-thorn", name, "--output", "thorn", status=2).output
    assert not list(blackthorn.folder.iterdir())


def test_a_folder_in_use_or_unfit_for_cmake_is_refused(blackthorn):
    blackthorn.command("new-thorn", "Heat")
    (blackthorn.folder / "Heat" / "param.ccl").write_text("# mine")
    assert "not an empty folder" in blackthorn.command("new-thorn", "Heat", status=2).output
    assert (blackthorn.folder / "Heat" / "param.ccl").read_text() == "# mine"
    assert "';'" in blackthorn.command("new-thorn", "Heat", "--output", "a;b", status=2).output
