"""What the tests of the output thorns share: a small run, and ways to watch, stop and compare runs."""

import contextlib
import os
import signal
import subprocess
import time
from pathlib import Path

import h5py
import numpy as np
from harness import PROGRAM, mpirun

# No two axes are alike, so that a transposed array cannot pass.
POINTS = (10, 9, 8)
SPACING = 0.1
TIME_STEP = 0.025
WAVE_NUMBER = (0.5, 0.8, 1.1)
WAVE = f"""
ActiveThorns = "CartGrid3D Time MoL ICN Boundary Derivatives WaveToy"
ActiveThorns = "IOUtil IOBasic IOScalar IOASCII IOHDF5 NaNChecker"
Cactus::cctk_itlast   = 6
driver::global_nx     = {POINTS[0]}
driver::global_ny     = {POINTS[1]}
driver::global_nz     = {POINTS[2]}
grid::dxyz            = {SPACING}
time::dtfac           = {TIME_STEP / SPACING}
WaveToy::initial_data = "plane"
WaveToy::wave_number  = {list(WAVE_NUMBER)}
"""

# Three levels. The boxes about two centres pass each other, so that the levels change their shapes every few steps.
REFINED = f"""
ActiveThorns = "CartGrid3D Time MoL RungeKutta Boundary Derivatives WaveToy Regrid"
ActiveThorns = "IOUtil IOBasic IOScalar IOASCII IOHDF5"
Cactus::cctk_itlast           = 8
driver::global_nx             = 26
driver::global_ny             = 22
driver::global_nz             = 10
grid::dxyz                    = {SPACING}
time::dtfac                   = {TIME_STEP / SPACING}
MoL::ODE_Method               = "RK4"
WaveToy::initial_data         = "plane"
WaveToy::wave_number          = {list(WAVE_NUMBER)}
driver::max_refinement_levels = 3
Regrid::num_centres           = 2
Regrid::num_levels_1          = 3
Regrid::position_x_1          = -0.5
Regrid::position_y_1          = -0.3
Regrid::velocity_x_1          = 2
Regrid::radius_1[1]           = 0.15
Regrid::radius_1[2]           = 0.05
Regrid::num_levels_2          = 2
Regrid::position_x_2          = 0.7
Regrid::position_y_2          = 0.5
Regrid::velocity_y_2          = -3
Regrid::radius_2[1]           = 0.1
"""


def coordinates(axis):
    return (np.arange(POINTS[axis]) - POINTS[axis] // 2 + 0.5) * SPACING


def exact_phi(x, y, z, t=0):
    kx, ky, kz = 2 * np.pi * np.array(WAVE_NUMBER)
    return np.cos(kx * x + ky * y + kz * z - np.sqrt(kx**2 + ky**2 + kz**2) * t)


def initial_phi():
    return exact_phi(*np.meshgrid(*map(coordinates, range(3)), indexing="ij"))


def every_output(variables, every=1):
    lists = (
        "IOScalar::outScalar",
        "IOASCII::out0D",
        "IOASCII::out1D",
        "IOASCII::out2D",
        "IOHDF5::out2D",
        "IOHDF5::out",
    )
    return {"IO::out_every": every} | {f"{prefix}_vars": variables for prefix in lists}


def fields(directory):
    """The bytes of every dataset of HDF5 output, whichever segment holds it. None may appear twice."""
    found = {}
    for path in directory.rglob("*.h5"):
        if ".it_" in path.name:
            continue
        with h5py.File(path) as file:
            for name in (name for name in file if " it=" in name):
                assert (path.name, name) not in found
                found[path.name, name] = (file[name].attrs["time"], file[name][()].tobytes())
    return found


def contents(directory):
    return {path.relative_to(directory): path.read_bytes() for path in directory.rglob("*") if path.is_file()}


def checkpoints(directory):
    """The iterations of the checkpoints in a run's directory."""
    return sorted(int(path.stem.rpartition("_")[2]) for path in directory.glob("checkpoints/*.h5"))


def checkpoint(directory, iteration):
    return directory / "checkpoints" / f"checkpoint.chkpt.it_{iteration}.h5"


def saved_state(path):
    with h5py.File(path) as file:
        return {name: file[name][()].tobytes() for name in file if name != "header"}


def last_iteration(table):
    """Of the last whole row of a reduction's file, or -1."""
    with contextlib.suppress(FileNotFoundError):
        rows = [row for row in table.read_text().split("\n")[:-1] if not row.startswith("#")]
        return int(rows[-1].split()[0]) if rows else -1
    return -1


class Job:
    """A run in the background. Leaving the `with` block kills it, ranks and all."""

    def __init__(self, blackthorn, parameters, settings, ranks=1):
        self.log = blackthorn.folder / "job.log"
        self.is_launched = ranks > 1
        launcher = mpirun(ranks) if self.is_launched else []
        with self.log.open("w") as log:
            self.process = subprocess.Popen(
                [*launcher, PROGRAM, "run", *blackthorn.arguments(parameters, settings)],
                cwd=blackthorn.folder,
                env=os.environ | {"OMP_NUM_THREADS": "1", "OMPI_MCA_mpi_yield_when_idle": "1"},
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=subprocess.STDOUT,
            )

    def wait_until(self, condition, pause=0.01):
        deadline = time.monotonic() + 600
        while not condition():
            assert self.process.poll() is None and time.monotonic() < deadline, self.log.read_text()
            time.sleep(pause)

    def freeze_while(self, condition):
        """Leaves the ranks stopped at a moment when the condition holds, however briefly it does."""
        pids = self.ranks() or [self.process.pid]
        while True:
            self.wait_until(condition, pause=0.0005)
            for pid in pids:
                os.kill(pid, signal.SIGSTOP)
            self.wait_until(lambda: all("State:\tT" in Path(f"/proc/{pid}/status").read_text() for pid in pids))
            if condition():
                return
            for pid in pids:
                os.kill(pid, signal.SIGCONT)

    def ranks(self):
        """The process ids of mpirun's children. A lone run has children too, while it audits its routines."""
        if not self.is_launched:
            return []
        lists = Path(f"/proc/{self.process.pid}/task").glob("*/children")
        return [int(pid) for children in lists for pid in children.read_text().split()]

    def __enter__(self):
        return self

    def __exit__(self, *_):
        if self.process.poll() is not None:
            return
        ranks = [os.pidfd_open(pid) for pid in self.ranks()]
        for rank in ranks:
            signal.pidfd_send_signal(rank, signal.SIGKILL)
        # mpirun tidies up after its ranks, and then ends by itself.
        if not ranks:
            self.process.kill()
        self.process.wait()
        for rank in ranks:
            os.close(rank)
