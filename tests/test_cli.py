"""The commands, their help, and Cactus's flags."""

import os
import re
import socket
import subprocess

import pytest
from harness import PROGRAM, ROOT

WAVE = """
ActiveThorns = "CartGrid3D Time MoL ICN Boundary Derivatives WaveToy IOUtil"
Cactus::cctk_itlast = 1
time::dtfac = 1/4 + 0.25
"""


@pytest.fixture
def wave(blackthorn):
    (blackthorn.folder / "wave.par").write_text(WAVE)
    return "wave.par"


def test_every_command_has_help_and_is_in_the_manual(blackthorn):
    overview = blackthorn.command("--help").output
    assert blackthorn.command(status=2).output == overview
    commands = re.findall(r"^  ([a-z-]+) ", overview, re.MULTILINE)
    assert {"run", "check", "schedule", "thorns", "describe"} <= set(commands)
    manual = (ROOT / "docs" / "running.md").read_text()
    for command in commands:
        text = blackthorn.command(command, "--help").output
        assert re.match(rf"usage: blackthorn \[?{command}", text)
        assert blackthorn.command("help", command).output == text
        assert re.search(rf"blackthorn \[?{command}", manual)


@pytest.mark.parametrize("flag", ["--version", "-v"])
def test_version(blackthorn, flag):
    assert re.match(r"Blackthorn \d+\.\d+\.\d+ ", blackthorn.command(flag).output)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("chekc wave.par", "did you mean 'check'"),
        ("wave.par --overwrit", "did you mean '--overwrite'"),
        ("wave.par wave.par", "expected one parameter file"),
        ("run", "no parameter file"),
        ("missing.par", "missing.par: error: cannot read"),
        ("check .", "Is a directory"),
        ("check wave.par --set", "--set"),
        ("check wave.par --set dtfac=1", "expected Thorn::name=VALUE"),
        ("check wave.par --ranks 0", "--ranks"),
        ("check wave.par --ranks many", "--ranks"),
        ("check --syntax", "needs a .par"),
        ("thorns --thorn-path nowhere", "nowhere"),
        ("describe", "no name"),
        ("describe WaveTyo", "did you mean 'WaveToy'"),
        ("describe time::dtfak", "did you mean 'Time::dtfac'"),
        ("wave.par -E 1", "--error-level"),
        ("wave.par -L 2", "--logging-level"),
        ("wave.par --parameter-level relaxed", "relaxed is not supported"),
        ("wave.par -b some", "no, line, full"),
        ("wave.par -rx", "-r takes"),
        ("wave.par --logdir logs", "needs -r"),
    ],
)
def test_a_bad_command_line_is_refused(blackthorn, wave, arguments, cause):
    assert cause in blackthorn.command(*arguments.split(), status=2).output
    assert [path.name for path in blackthorn.folder.iterdir()] == [wave]


def test_an_empty_argument_is_refused(blackthorn, wave):
    assert "--config is empty" in blackthorn.command("check", wave, "--config", "", status=2).output
    assert "an argument is empty" in blackthorn.command("", status=2).output


def test_runs_without_a_launcher_do_not_share_a_session_folder(blackthorn, wave, monkeypatch):
    """Open MPI's default folder is blocked here, as it is for a moment when another run removes it."""
    temporary = blackthorn.folder / "tmp"
    temporary.mkdir()
    blocker = temporary / f"ompi.{socket.gethostname().split('.')[0]}.{os.getuid()}"
    blocker.touch()
    monkeypatch.setenv("TMPDIR", str(temporary))
    blackthorn.command(wave)
    assert list(temporary.iterdir()) == [blocker]


def test_thorns_lists_shipped_and_built_in_thorns(blackthorn):
    table = blackthorn.command("thorns").output
    assert re.search(r"^MoL +MethodOfLines", table, re.MULTILINE)
    assert re.search(r"^Driver +Driver$", table, re.MULTILINE)
    assert blackthorn.command("-T").output == table
    assert "is available" in blackthorn.command("-t", "CactusBase/time").output
    assert "not available" in blackthorn.command("-t", "Carpet", status=1).output


@pytest.mark.parametrize(
    ("name", "facts"),
    [
        ("wavetoy", ["Thorn WaveToy", "inherits: Grid", "wave_number[3] = 1", "variables: phi pi", "in MoL_CalcRHS"]),
        ("grid", ["Thorn CartGrid3D"]),
        ("Cactus", ["cctk_itlast = 10  (INT, steerable)"]),
        ("driver::GHOST_SIZE", ["Driver::ghost_size = 1", "1:8"]),
        ("MethodOfLines::ODE_Method", ['"RK4"', "(needs RungeKutta)"]),
        ("WaveToy::pi", ["WaveToy::state  (public REAL grid function"]),
        ("WaveToy::wave_number[1]", ["cycles"]),
        ("dtfac", ["Time::dtfac = 0.5"]),
    ],
)
def test_describe(blackthorn, name, facts):
    text = blackthorn.command("describe", name).output
    for fact in facts:
        assert fact in text
    assert blackthorn.command("-o", name).output == text


def test_all_parameters_are_listed_and_in_the_reference(blackthorn):
    names = blackthorn.command("-O").output.split()
    assert {"Cactus::terminate", "Time::dtfac"} <= set(names)
    details = blackthorn.command("-Ov").output
    reference = blackthorn.command("describe", "--reference").output
    rows = [line for line in reference.splitlines() if line.startswith("| `")]
    for name, row in zip(names, rows, strict=True):
        assert f"{name} = " in details
        assert row.startswith(f"| `{name.split('::')[1]}` |")
        assert len(re.findall(r"(?<!\\)\|", row)) == 5


def test_check_syntax_reads_each_kind_of_file(blackthorn):
    files = {"a.par": "Not::here = 1", "b.th": "Some/Thorn", "param.ccl": 'BOOLEAN b "B" { } no'}
    for name, text in files.items():
        (blackthorn.folder / name).write_text(text, encoding="utf-16")
    assert "No syntax errors in 3 files" in blackthorn.command("check", "--syntax", *files).output
    for name, text in files.items():
        (blackthorn.folder / name).write_text(f"{text}\n“oops”\n")
    output = blackthorn.command("check", "--syntax", *files, status=2).output
    for name in files:
        assert re.search(f"{name}:2:1: error: .*curly quote", output)


def test_flags_that_stop_early_write_nothing(blackthorn, wave):
    assert blackthorn.command("-S", wave).output == blackthorn.command("schedule", wave).output
    assert "warning" in blackthorn.command("-P", wave).output
    assert "warning" not in blackthorn.command("-P", "-W", "0", "-i", "ignored", "-b", "line", wave).output
    assert [path.name for path in blackthorn.folder.iterdir()] == [wave]


def test_the_parameter_file_can_come_from_standard_input(blackthorn):
    subprocess.run([PROGRAM, "-"], input=WAVE, text=True, cwd=blackthorn.folder, check=True)
    assert (blackthorn.folder / "stdin" / "summary.json").exists()


def test_streams_can_be_redirected(blackthorn, wave):
    assert "warning" in blackthorn.command("-r", wave, ranks=2).output
    assert [path.name for path in blackthorn.folder.glob("CCTK_*")] == ["CCTK_Proc1.out"]
    assert blackthorn.command("-Roe", "--logdir", "logs", "--overwrite", wave).output == ""
    assert "warning" in (blackthorn.folder / "logs" / "CCTK_Proc0.err").read_text()
    assert (blackthorn.folder / "logs" / "CCTK_Proc0.out").read_text()
    assert "wave.par" in blackthorn.command("-R", "--logdir", wave, wave, status=1).output


def test_the_parameter_reference_is_current(blackthorn):
    assert (ROOT / "docs" / "parameters.md").read_text() == blackthorn.command("describe", "--reference").output, (
        "run: build/bin/blackthorn describe --reference > docs/parameters.md"
    )
