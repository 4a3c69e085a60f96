"""What a binary's run wrote, in one folder or in segments below it."""

import json
import warnings
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
from kuibit.simdir import SimDir
from kuibit.timeseries import combine_ts, remove_duplicated_iters
from numpy.typing import NDArray

Array = NDArray[np.float64]
ComplexArray = NDArray[np.complex128]
Mode = tuple[int, int]


class InputError(Exception):
    """A request that cannot be met. The exit status is 2."""


@dataclass(frozen=True)
class Horizon:
    times: Array
    spins: Array  # J, with one row for each time
    masses: Array


class Run:
    def __init__(self, path: Path) -> None:
        if not path.is_dir():
            raise InputError(f"{path} is not a folder")
        self.path = path
        self.simulation: Any = SimDir(path)
        summaries = [self._json(file) for file in self._files("summary.json")]
        self.summary = max(summaries, key=lambda summary: summary["time"]) if summaries else {}
        starts = [start for file in self._files("provenance.json") for start in self._json(file)]
        self._start = starts[0] if starts else {}

    def _files(self, name: str) -> list[Path]:
        return sorted(file for file in map(Path, self.simulation.allfiles) if file.name == name)

    @staticmethod
    def _json(file: Path) -> Any:
        try:
            return json.loads(file.read_text())
        except ValueError as error:
            raise InputError(f"{file} is damaged: {error}") from error

    def parameter(self, name: str) -> str | None:
        """As a parameter file would spell it."""
        value = self._start.get("parameters", {}).get(name)
        return None if value is None else str(value)

    def scalar(self, name: str) -> float | None:
        """Of the initial data."""
        scalars = self.summary.get("scalars", {})
        value = scalars.get(f"PunctureData::{name}", scalars.get(f"BrillData::{name}"))
        return None if value is None else float(value)

    def hole_vector(self, name: str, hole: int) -> Array:
        """A hole's initial position, momentum or spin."""
        return np.array([float(self.parameter(f"PunctureData::{name}_{axis}[{hole}]") or 0) for axis in "xyz"])

    @cached_property
    def hole_masses(self) -> list[float]:
        """The best that is known of each: its ADM mass, its target, its horizon's first mass or its bare mass."""
        return [
            self.scalar(f"puncture_adm_mass[{n}]")
            or float(self.parameter(f"PunctureData::target_mass[{n}]") or 0)
            or self._first_horizon_mass(n)
            or float(self.parameter(f"PunctureData::mass[{n}]") or 0)
            for n in range(int(self.parameter("PunctureData::holes") or 0))
        ]

    def _first_horizon_mass(self, hole: int) -> float | None:
        horizon = self.horizon(hole + 1) if self.parameter(f"HorizonFinder::puncture[{hole}]") == str(hole) else None
        return None if horizon is None else float(horizon.masses[0])

    @property
    def mass(self) -> float:
        """The scale of lengths and times. A run that has not ended has no summary, and so no ADM mass."""
        return self.scalar("adm_mass") or sum(self.hole_masses) or 1.0

    @property
    def angular_momentum(self) -> Array | None:
        parts = [self.scalar(f"adm_angular_momentum[{axis}]") for axis in range(3)]
        return None if None in parts else np.array(parts)

    @property
    def separation(self) -> float | None:
        if len(self.hole_masses) != 2:
            return None
        return float(np.linalg.norm(self.hole_vector("position", 0) - self.hole_vector("position", 1)))

    def finest_spacing(self) -> float:
        if "spacing" not in self._start:
            raise InputError(f"{self.path} has no provenance.json, so its grid spacing is not known")
        levels = int(self.parameter("Driver::max_refinement_levels") or 1)
        return float(min(self._start["spacing"]) * 0.5 ** (levels - 1))

    @cached_property
    def spheres(self) -> Any:
        """kuibit's modes of Ψ₄, by radius."""
        try:
            spheres = self.simulation.gws
        except (ValueError, RuntimeError) as error:
            raise InputError(f"a file of Ψ₄ modes in {self.path} cannot be read: {error}") from error
        if not spheres.radii:
            raise InputError(f"{self.path} has no files mp_Psi4_l*_m*_r*.asc: run with WeylScalars and Multipole")
        return spheres

    def _columns(self, name: str, columns: list[int]) -> tuple[Array, Array] | None:
        """The times in a horizon's table, and other columns. Where segments overlap, the later one counts."""
        tables = []
        for file in self._files(name):
            try:
                with warnings.catch_warnings(action="ignore"):  # about a file with only its header
                    tables.append(np.loadtxt(file, ndmin=2, usecols=[1, *columns]))
            except ValueError as error:
                raise InputError(f"{file} is damaged: {error}") from error
        tables = [table for table in tables if len(table)]
        if not tables:
            return None
        series = [
            combine_ts([remove_duplicated_iters(table[:, 0], table[:, n + 1]) for table in tables])
            for n in range(len(columns))
        ]
        return series[0].t, np.column_stack([one.y for one in series])

    def first_found(self, horizon: int) -> float | None:
        found = self._columns(f"BH_diagnostics.ah{horizon}.gp", [0])
        return None if found is None else float(found[0][0])

    def horizon(self, horizon: int) -> Horizon | None:
        found = self._columns(f"BH_spin.ah{horizon}.dat", [2, 3, 4, 6])
        return None if found is None else Horizon(found[0], found[1][:, :3], found[1][:, 3])

    def tracks(self) -> tuple[Array, Array, Array]:
        """The times, and the two holes' positions with one row for each."""
        scalars = self.simulation.ts.scalar
        names = [f"pt_loc_{axis}[{hole}]" for hole in (0, 1) for axis in "xyz"]
        if any(name not in scalars for name in names):
            raise InputError(f"{self.path} has no tracks: run with PunctureTracker following both holes")
        positions = np.column_stack([scalars[name].y for name in names])
        if not (positions[0, :3] - positions[0, 3:]).any():
            raise InputError(f"the two tracks in {self.path} start at the same place")
        return scalars[names[0]].t, positions[:, :3], positions[:, 3:]
