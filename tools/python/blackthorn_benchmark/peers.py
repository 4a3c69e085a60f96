"""The baselines: any command, NRPy, hypre, and the machine's memory."""

import os
import re
import shlex
import shutil
import subprocess
import sys
import time
from collections.abc import Sequence
from functools import cache
from pathlib import Path

from .comparison import BenchmarkError, Timer
from .program import ROOT

NUMBER = r"\d+(?:\.\d*)?(?:[eE][-+]?\d+)?"


def output_of(command: Sequence[str | Path], folder: Path | None = None, path: Path | None = None) -> str:
    """Runs on one thread. `path` goes in front of PATH."""
    environment = os.environ | {"OMP_NUM_THREADS": "1"}
    if path:
        environment["PATH"] = f"{path}{os.pathsep}{environment['PATH']}"
    text = shlex.join(map(str, command))
    try:
        done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True, errors="replace")
    except OSError as error:
        raise BenchmarkError(f"cannot run {text}: {error.strerror}") from error
    if done.returncode != 0:
        raise BenchmarkError(f"{text} ended with status {done.returncode}:\n{(done.stdout + done.stderr)[-2000:]}")
    return done.stdout


def command_timer(command: str) -> Timer:
    """The last number that the command prints is its time."""
    try:
        words = shlex.split(command)
    except ValueError as error:
        raise BenchmarkError(f"cannot read the command {command}: {error}") from error

    def timer() -> float:
        numbers = re.findall(NUMBER, output_of(words)) if words else []
        if not numbers or float(numbers[-1]) == 0:
            raise BenchmarkError(f"the baseline '{command}' must print its nanoseconds per point last")
        return float(numbers[-1])

    return timer


@cache
def built(build: Path, target: str) -> Path:
    output_of(["cmake", "--build", build, "--target", target])
    return build / "bin" / target


def cold_solve_timer(build: Path, solver: str) -> Timer:
    program = built(build, "cold-solve")
    return lambda: float(output_of([program, solver]).split()[0])


def bytes_per_second(build: Path) -> float:
    return 1e9 * float(output_of([built(build, "triad")]).split()[0])


def build_nrpy(home: Path) -> Path:
    """NRPy's program. It is made once for each version of NRPy and of the settings."""
    requirements, script = ROOT / "tools/requirements/nrpy.txt", Path(__file__).with_name("nrpy_project.py")
    program, stamp = home / "project/two_blackholes_collide/two_blackholes_collide", home / "made-from"
    recipe = requirements.read_text() + script.read_text()
    if stamp.exists() and stamp.read_text() == recipe:
        return program
    print(f"Installing NRPy and generating its code in {home}, which takes a few minutes", file=sys.stderr)
    shutil.rmtree(home, ignore_errors=True)
    tools = home / "venv/bin"
    output_of([sys.executable, "-m", "venv", tools.parent])
    output_of([tools / "python", "-m", "pip", "install", "--requirement", requirements])
    output_of([tools / "python", "-I", script], home, tools)
    output_of(["make"], program.parent)
    stamp.write_text(recipe)
    return program


def nrpy_timer(build: Path) -> Timer:
    """NRPy prints a line after each step. The time between those leaves out its start and its diagnostics."""
    program = build_nrpy(build / "nrpy")
    # Its extrapolating boundary is cheaper than its radiative one.
    settings = 't_final = 1.2\ndiagnostics_output_every = 1000\nouter_bc_type = "extrapolation"\n'
    (program.parent / "benchmark.par").write_text(settings)
    points = 64**3

    def timer() -> float:
        with subprocess.Popen(
            [program, "benchmark.par"],
            cwd=program.parent,
            env=os.environ | {"OMP_NUM_THREADS": "1"},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            bufsize=0,
        ) as process:
            assert process.stdout
            seen: dict[int, float] = {}
            while chunk := process.stdout.read(4096):
                for step in re.findall(rb"It: (\d+) ", chunk):
                    seen.setdefault(int(step), time.perf_counter())
        if process.returncode != 0 or len(seen) < 4:
            raise BenchmarkError(f"{program} ended with status {process.returncode} after {len(seen)} steps")
        first, last = sorted(seen)[1], max(seen)
        return 1e9 * (seen[last] - seen[first]) / (last - first) / points

    return timer
