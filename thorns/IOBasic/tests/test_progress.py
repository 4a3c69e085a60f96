import contextlib
import os
import pty
import subprocess

import pytest
from harness import PROGRAM
from output_cases import WAVE

SETTINGS = {"IOBasic::outInfo_every": 4, "IOBasic::outInfo_vars": "WaveToy::phi MoL::is_last_stage"}


def table(output):
    rows = [line.split() for line in output.splitlines()]
    return [row for row in rows if len(row) == 7 and row[0].isdigit()]


@pytest.mark.parametrize("ranks", [1, 2])
def test_a_log_gets_plain_lines(blackthorn, ranks):
    series = {"IOScalar::outScalar_every": 2, "IOScalar::outScalar_vars": "WaveToy::phi"}
    run = blackthorn.run(WAVE, SETTINGS | series, ranks=ranks)
    assert "\033" not in run.output
    assert "phi.minimum" in run.output
    rows = table(run.output)
    assert [(row[0], row[1]) for row in rows] == [("0", "0"), ("4", "0.1"), ("6", "0.15")]
    assert float(rows[-1][5]) == pytest.approx(run.last("phi.maximum"), rel=1e-5)


def test_a_terminal_gets_a_bar(blackthorn):
    screen, terminal = pty.openpty()
    process = subprocess.Popen(
        [PROGRAM, *blackthorn.arguments(WAVE, SETTINGS)],
        cwd=blackthorn.folder,
        stdout=terminal,
        env=os.environ | {"TERM": "xterm", "OMP_NUM_THREADS": "1"},
    )
    os.close(terminal)
    shown = b""
    with contextlib.suppress(OSError):
        while more := os.read(screen, 4096):
            shown += more
    os.close(screen)
    assert process.wait() == 0
    bar = next(line for line in shown.decode().split("\r") if " 66%" in line)
    assert "t = 0.1" in bar
    assert "per hour" in bar
    assert "left" in bar
