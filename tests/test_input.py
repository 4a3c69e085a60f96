"""Parameter files as people write them."""

import codecs
import os
import re
from pathlib import Path

import pytest

CLEAN = """\
# Schrödinger's wave
ActiveThorns = "CartGrid3D Time MoL ICN Boundary Derivatives
                WaveToy IOUtil IOScalar"
Cactus::cctk_itlast = 2
driver::global_nsize = 8
grid::dxyz = 0.125
WaveToy::initial_data = "pulse"
WaveToy::amplitude = 1.0e-3
IOScalar::outScalar_every = 1
IOScalar::outScalar_vars = "WaveToy::phi"
"""
NEXT_LINE = CLEAN.count("\n") + 1

SPELLINGS = {
    "byte-order mark": codecs.BOM_UTF8 + CLEAN.encode(),
    "UTF-16 with CRLF": CLEAN.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-be"),
    "Latin-1 with CR": CLEAN.replace("\n", "\r").encode("latin-1"),
    "tabs and no final newline": CLEAN.replace(" ", "\t").rstrip().encode(),
    "upper case and a D exponent": CLEAN.upper().replace("E-3", "D-3").encode(),
}


def test_every_spelling_gives_the_same_numbers(blackthorn):
    expected = blackthorn.run(CLEAN).numbers()
    folder = blackthorn.folder / "mes données"
    folder.mkdir()
    for name, content in SPELLINGS.items():
        file = folder / f"{name}.par"
        file.write_bytes(content)
        assert blackthorn.run(file, {"IO::out_dir": f"résultats/{name}"}).numbers() == expected, name


@pytest.mark.parametrize(
    ("line", "column", "cause"),
    [
        ("grid::domain = “octant”", 16, "curly quote"),
        ("grid::xmin = \N{MINUS SIGN}1", 14, "Unicode minus"),
        ("time::dtfac\N{NO-BREAK SPACE}= 0.25", 12, "non-breaking space"),
        ("time::dtfac = 0,25", 16, "decimal comma"),
        ("time::dtfac =", 14, "value is missing"),
        ('grid::domain = "full', 16, "never closed"),
        ('ActiveThrons = "IOBasic"', 1, "did you mean 'ActiveThorns'"),
        ('ActiveThorns = "IOBasik"', 17, "did you mean 'IOBasic'"),
        ("CartGrid3D::dxyz = 0.25", 1, "set twice, to 0.25 here and to 0.125 on line 6"),
        ("time::dtfak = 0.25", 1, "did you mean 'time::dtfac'"),
        ("time::dtfac = fast", 15, "needs a number"),
        ("time::dtfac = -1", 15, "out of range"),
        ("time::dtfac = nan", 15, "must be finite"),
        ("time::dtfac = 1.0/0", 18, "division by zero"),
        ("MoL::ODE_Method = RK4", 19, "add RungeKutta to ActiveThorns"),
        ("IOBasic::outInfo_every = 1", 1, "add IOBasic to ActiveThorns"),
        ('ActiveThorns = IOBasic IOBasic::outInfo_vars = "WaveToy::phy"', 24, "WaveToy::phy"),
    ],
)
def test_a_mistake_is_named_once_at_its_place(blackthorn, line, column, cause):
    output = blackthorn.refuses(f'{CLEAN}{line}\ngrid::type = "byspacing"\n')
    (finding,) = [text for text in output.splitlines() if "error" in text]
    assert f"test.par:{NEXT_LINE}:{column}: error: " in finding
    assert cause in finding


def test_every_finding_is_listed_and_nothing_is_written(blackthorn):
    result = blackthorn.run(CLEAN + "time::dtfak = 1\nICN::iterations = 1.5\n", {"grid::domain": "octent"}, status=2)
    for cause in ["dtfak", "needs an integer", "--set grid::domain=octent: error", "did you mean 'octant'"]:
        assert cause in result.output
    assert [path.name for path in blackthorn.folder.iterdir()] == ["test.par"]


def test_integer_division_keeps_its_meaning_with_a_warning(blackthorn):
    result = blackthorn.run(CLEAN + "time::dtfac = 1/4 + 0.125\n")
    assert f"test.par:{NEXT_LINE}:16: warning: 1/4 is an integer division" in result.output
    assert result.summary["time"] == 2 * 0.125 * 0.125


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        ("#" * 2**20, "limit of 1 MiB"),
        ("time::dtfac = " + "(" * 100_000, "limit of 64"),
        ("WaveToy::wave_number = [" + "1," * 100_000 + "1]", "limit of 10000"),
        ('Cactus::cctk_run_title = "x" * 1000000000', "limit of 65536"),
        ('$a = "x" * 65536 $b = "' + "$a" * 400_000 + '"', "limit of 16 MiB"),
        ("a = 1\n" * 100_000, "only the first 200"),
    ],
    ids=["size", "nesting", "list", "string", "all strings", "findings"],
)
def test_limits_are_stated(blackthorn, text, limit):
    assert limit in blackthorn.refuses(CLEAN + text)


def test_the_resolved_file_repeats_the_run_whatever_the_text(blackthorn):
    title = 'a "b" \\ $(c) # d\ne::f = é'
    first = blackthorn.run(CLEAN, {"WaveToy::width": "1.0/3", "Cactus::cctk_run_title": title})
    second = blackthorn.run(first.directory / "test.par")
    assert second.numbers() == first.numbers()
    titles = [re.search("cctk_run_title.*", (run.directory / "test.par").read_text())[0] for run in (first, second)]
    assert titles[0] == titles[1]
    assert "é" in titles[0]


def test_the_syntax_of_real_toolkit_files_is_accepted(blackthorn):
    folder = os.environ.get("BLACKTHORN_CACTUS_FILES")
    if not folder:
        pytest.skip("BLACKTHORN_CACTUS_FILES names no folder of Einstein Toolkit files")
    files = sorted(file for file in Path(folder).resolve().rglob("*") if file.suffix in (".par", ".ccl", ".th"))
    assert f"No syntax errors in {len(files)} files" in blackthorn.command("check", "--syntax", *files).output
