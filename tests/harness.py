"""Runs the built program as a user would, and reads what it wrote."""

import json
import os
import subprocess
from dataclasses import dataclass
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parent.parent
BUILD = Path(os.environ.get("BLACKTHORN_BUILD", ROOT / "build")).resolve()
PROGRAM = BUILD / "bin" / "blackthorn"
PARFILES = ROOT / "parfiles"
# Ranks and threads share the cores with other tests, so they must not spin. They need not look for a network.
ONE_HOST = {
    "OMPI_MCA_mpi_yield_when_idle": "1",
    "OMP_WAIT_POLICY": "passive",
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_btl": "self,vader",
}
PATIENCE = 3600  # seconds, after which a run is taken for a deadlock


def mpirun(ranks):
    return ["mpirun", "--allow-run-as-root", "--oversubscribe", "--bind-to", "none", "-n", str(ranks)]


def par_value(value):
    return ("yes" if value else "no") if isinstance(value, bool) else str(value)


@dataclass
class Result:
    status: int
    output: str
    directory: Path | None = None

    @property
    def summary(self):
        return json.loads((self.directory / "summary.json").read_text())

    def series(self, name):
        """The times and values in NAME.asc, a reduction such as 'alp.minimum'."""
        table = np.loadtxt(self.directory / f"{name}.asc", ndmin=2)
        return table[:, 1], table[:, 2]

    def last(self, name):
        return self.series(name)[1][-1]

    def numbers(self):
        """Every data row of every ASCII file, as text, for bit-for-bit comparisons."""
        files = sorted(self.directory.rglob("*.asc"))
        assert files, f"no output in {self.directory}"
        return {
            str(file.relative_to(self.directory)): [
                line for line in file.read_text().splitlines() if line and not line.startswith("#")
            ]
            for file in files
        }


class Blackthorn:
    def __init__(self, folder):
        self.folder = folder
        self.runs = 0

    def command(self, *arguments, ranks=1, threads=1, status=0):
        """Runs the program, and checks its exit status unless `status` is None."""
        launcher = mpirun(ranks) if ranks > 1 else []
        done = subprocess.run(
            [*launcher, PROGRAM, *map(str, arguments)],
            cwd=self.folder,
            env=ONE_HOST | os.environ | {"OMP_NUM_THREADS": str(threads)},
            timeout=PATIENCE,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            errors="replace",
        )
        assert status is None or done.returncode == status, f"status {done.returncode}:\n{done.stdout}"
        return Result(done.returncode, done.stdout)

    def arguments(self, parameters, settings):
        """`parameters` is a path, a name under parfiles/, or the text of a parameter file."""
        if isinstance(parameters, str) and "=" in parameters:
            file = self.folder / "test.par"
            file.write_text(parameters)
        else:
            file = PARFILES / parameters
        return [file, *(f"--set={name}={par_value(value)}" for name, value in (settings or {}).items())]

    def run(self, parameters, settings=None, *options, **how):
        """Runs into a new output directory, unless the settings name one."""
        self.runs += 1
        settings = {"IO::out_dir": f"run{self.runs}"} | (settings or {})
        result = self.command("run", *self.arguments(parameters, settings), *options, **how)
        result.directory = self.folder / settings["IO::out_dir"]
        return result

    def check(self, parameters, settings=None, *options, **how):
        return self.command("check", *self.arguments(parameters, settings), *options, **how)

    def refuses(self, parameters, settings=None, *options):
        """The message of a check that must end with status 2."""
        return self.check(parameters, settings, *options, status=2).output
