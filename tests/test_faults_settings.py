"""Settings without effect are named, and the conversions and the final time behave as the manual says."""

import re

import pytest

WAVE = """ActiveThorns = "CartGrid3D Time MoL ICN RungeKutta Boundary Derivatives WaveToy IOUtil IOScalar IOASCII"
driver::global_nsize = 8
"""
SPACETIME = """ActiveThorns = "CartGrid3D Time MoL ICN Boundary Derivatives Interpolation Multigrid ADMBase TmunuBase
  StaticConformal BSSN AlgebraicSlicing BrillData WeylScalars Multipole IOUtil"
driver::global_nsize = 20
Multipole::radius[0] = 1
"""


def named(output):
    return sorted(re.findall(r"warning: (\S+) has no effect", output))


@pytest.mark.parametrize(
    ("base", "lines", "expected"),
    [
        (WAVE, "grid::xyzmax = 5\nCactus::cctk_final_time = 3", ["Cactus::cctk_final_time", "CartGrid3D::xyzmax"]),
        (WAVE, 'grid::type = "byrange"\ngrid::xyzmax = 5\ngrid::zmax = 2\ngrid::zmin = -3', ["CartGrid3D::zmax"]),
        (
            WAVE,
            "Cactus::terminate = time\nCactus::cctk_final_time = 1\nCactus::cctk_itlast = 10",
            ["Cactus::cctk_itlast"],
        ),
        (WAVE, "driver::global_ny = 12\ndriver::periodic_x = no", ["Driver::global_ny", "Driver::periodic_x"]),
        (WAVE, "MoL::ODE_Method = RK4\nICN::iterations = 4", ["ICN::iterations"]),
        (WAVE, "ICN::iterations = 4", []),
        (WAVE, "WaveToy::width = 2\nIOASCII::out1D_every = 2", ["IOASCII::out1D_every", "WaveToy::width"]),
        (SPACETIME, "Multipole::radius[1] = 1.5", ["Multipole::radius[1]"]),
        (SPACETIME, "Multipole::radius[1] = 1.5\nMultipole::nradii = 2", []),
        (SPACETIME, "BrillData::amplitude = 2\nBSSN::variant = Mom", ["BSSN::variant", "BrillData::amplitude"]),
        (SPACETIME, "AlgebraicSlicing::N = 1", ["AlgebraicSlicing::N"]),
    ],
)
def test_exactly_the_settings_without_effect_are_named(blackthorn, base, lines, expected):
    assert named(blackthorn.check(base + lines).output) == expected


def test_the_warning_has_the_element_s_line_and_the_reason(blackthorn):
    output = blackthorn.check(SPACETIME + "Multipole::radius[2] = 1.5\nMultipole::radius[1] = 2").output
    assert (
        "test.par:5:1: warning: Multipole::radius[2] has no effect with Multipole::nradii = 1: it is in use" in output
    )
    assert 'In use if initial_data = "pulse"' in blackthorn.command("describe", "WaveToy::width").output


def test_a_line_that_the_command_line_switches_off_passes(blackthorn):
    file = SPACETIME + "Multipole::nradii = 2\nMultipole::radius[1] = 1.5\nMultipole::radius[3] = 2"
    output = blackthorn.check(file, {"Multipole::nradii": 1, "Multipole::radius[2]": 1.7}).output
    assert named(output) == ["Multipole::radius[2]", "Multipole::radius[3]"]


def test_a_resolved_file_warns_only_of_what_was_changed_in_vain(blackthorn):
    resolved = (blackthorn.run(WAVE, {"Cactus::cctk_itlast": 0}).directory / "test.par").read_text()
    assert "warning" not in blackthorn.check(resolved, {"IO::out_dir": "again"}).output
    edited = re.sub(r"WaveToy::width = .*", "WaveToy::width = 2", resolved)
    assert named(blackthorn.check(edited, {"IO::out_dir": "again"}).output) == ["WaveToy::width"]


@pytest.mark.parametrize("text", ["", "# ActiveThorns = nothing yet\n"])
def test_an_empty_file_is_refused(blackthorn, text):
    (blackthorn.folder / "empty.par").write_text(text)
    assert "empty.par: error: the file is empty" in blackthorn.command("empty.par", status=2).output


@pytest.mark.parametrize(
    ("value", "result", "in_cactus"),
    [("int(2.5)", 3, "2"), ("int(3.5)", 4, None), ("int(bool(0.3))", 1, "no"), ('int("7")', 7, None)],
)
def test_a_conversion_warns_where_cactus_differs(blackthorn, value, result, in_cactus):
    output = blackthorn.check(WAVE + f"Cactus::cctk_itlast = {value}").output
    assert re.search(rf", {result} times?,", output)
    assert re.findall(r"but (\w+) in Cactus", output) == ([in_cactus] if in_cactus else [])


@pytest.mark.parametrize(("excess", "steps"), [(0, 4), (0.9e-6, 4), (1.1e-6, 5)])
def test_a_millionth_of_a_step_before_the_final_time_is_there(blackthorn, excess, steps):
    ending = {"Cactus::terminate": "time", "Cactus::cctk_final_time": 0.15 * (4 + excess)}
    assert f", {steps} times," in blackthorn.check(WAVE, ending).output
