"""A run's directory as plain arrays."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import takewhile
from pathlib import Path
from typing import Any

import numpy as np
from kuibit.cactus_grid_functions import AllGridFunctions
from kuibit.simdir import SimDir
from numpy.typing import NDArray
from scipy.interpolate import make_interp_spline

Array = NDArray[np.float64]

# The names in files, and kuibit's. A "value" comes from 0D output.
REDUCTIONS = {
    "value": "scalar",
    "minimum": "minimum",
    "maximum": "maximum",
    "average": "average",
    "norm1": "norm1",
    "norm2": "norm2",
    "norm_inf": "infnorm",
}
LINES = ("x", "y", "z")
PLANES = ("xy", "xz", "yz")


class PlotError(Exception):
    """A request that the runs cannot meet."""


@dataclass(frozen=True)
class Curve:
    x: Array
    y: Array

    def at(self, x: Array) -> Array:
        """Interpolates well enough not to spoil a sixth-order difference."""
        sound = np.isfinite(self.y)
        degree = min(7, int(sound.sum()) - 1)
        if degree < 1:
            return np.full_like(x, np.nan)
        return np.asarray(make_interp_spline(self.x[sound], self.y[sound], k=degree)(x, extrapolate=False))


@dataclass(frozen=True)
class Patch:
    """A box of one level's points."""

    level: int
    coordinates: list[Array]
    spacing: list[float]
    values: Array  # x first

    def edges(self) -> list[Array]:
        """Of the cells about the points, along each axis."""
        return [np.append(x - dx / 2, x[-1] + dx / 2) for x, dx in zip(self.coordinates, self.spacing, strict=True)]


@dataclass(frozen=True)
class Snapshot:
    time: float
    patches: list[Patch]  # coarsest first

    @property
    def coordinates(self) -> list[Array]:
        return self.patches[0].coordinates

    @property
    def values(self) -> Array:
        return self.patches[0].values

    def curve(self) -> Curve:
        """A line, with each place from its finest level."""
        x, y = self.coordinates[0], self.values
        for patch in self.patches[1:]:
            (edges,) = patch.edges()
            is_outside = (x < edges[0]) | (x > edges[-1])
            x, y = np.append(x[is_outside], patch.coordinates[0]), np.append(y[is_outside], patch.values)
        order = np.argsort(x)
        return Curve(x[order], y[order])


def to_patch(data: Any, axes: str) -> Patch | None:
    """One of kuibit's components. Of a box in space, the plane nearest the origin, if the box has that plane."""
    level, coordinates, spacing, values = data.ref_level, list(data.coordinates_from_grid()), list(data.dx), data.data
    if values.ndim > len(axes):
        (normal,) = {0, 1, 2} - {"xyz".index(axis) for axis in axes}
        across, step = coordinates.pop(normal), spacing.pop(normal)
        distances = np.abs(across - 1e-6 * step)
        if level > 0 and distances.min() > step / 2:
            return None
        values = values.take(np.argmin(distances), axis=normal)
    return Patch(level, coordinates, spacing, values)


def is_field_file(file: Path, ending: list[str]) -> bool:
    """kuibit takes any NAME.asc for a field, also a table that the user put there."""
    if file.suffixes != [*ending, ".asc"]:
        return file.suffixes == [*ending, ".h5"]
    with file.open(errors="replace") as lines:
        return any("column format" in line for line in takewhile(lambda line: line.startswith("#"), lines))


class Run:
    def __init__(self, path: Path, label: str) -> None:
        if not path.is_dir():
            raise PlotError(f"{path} is not a folder")
        self.path = path
        self.label = label
        self.simulation: Any = SimDir(path)
        self._fields_along: dict[str, Any] = {}

    def read_json(self, name: str) -> Any:
        """None if there is no such file."""
        try:
            return json.loads((self.path / name).read_text())
        except FileNotFoundError:
            return None
        except ValueError as error:
            raise PlotError(f"{self.path / name} is not JSON: {error}") from error

    def last_start(self) -> dict[str, Any]:
        starts = self.read_json("provenance.json")
        return dict(starts[-1]) if starts else {}

    def spacing(self) -> float:
        if not (start := self.last_start()):
            raise PlotError(f"{self.path / 'provenance.json'} is missing, so the grid spacing is not known")
        return float(min(start["spacing"]))

    def series_names(self) -> set[str]:
        return {name for reduction in REDUCTIONS.values() for name in self._reduction(reduction).keys()}  # noqa: SIM118

    def series(self, name: str, reduction: str) -> Curve | None:
        found = self._reduction(REDUCTIONS[reduction]).get(name)
        return None if found is None else Curve(found.t, found.y)

    def _reduction(self, reduction: str) -> Any:
        return getattr(self.simulation.ts, reduction)

    def field_names(self, axes: str) -> set[str]:
        return set(self._fields(axes).keys())

    def _fields(self, axes: str) -> Any:
        if axes not in self._fields_along:
            # kuibit takes the dots in its patterns for any character, and would find "mo" along x in momx.h5.
            ending = [] if axes == "xyz" else [f".{axes}"]
            files = [file for file in self.simulation.allfiles if is_field_file(Path(file), ending)]
            self._fields_along[axes] = AllGridFunctions(files, tuple(map("xyz".index, axes)), [0] * len(axes))
        return self._fields_along[axes]

    def times(self, name: str, axes: str) -> list[float]:
        field = self._field(name, axes)
        return [] if field is None else [float(time) for time in field.available_times]

    def snapshot(self, name: str, axes: str, time: float) -> Snapshot:
        """The output nearest a time. A plane that was not written is cut from the whole grid, nearest the origin."""
        field = self._field(name, axes)
        nearest = int(np.argmin(np.abs(np.array(field.available_times) - time)))
        data = field[field.available_iterations[nearest]]
        patches = [patch for component in data.all_components if (patch := to_patch(component, axes))]
        return Snapshot(float(data.time), patches)

    def _field(self, name: str, axes: str) -> Any:
        if not self._spans(axes):
            return None
        if name not in self.field_names(axes):
            return self._field(name, "xyz") if len(axes) == 2 else None
        return self._fields(axes)[name]

    def _spans(self, axes: str) -> bool:
        """False if the grid is one point thick along one of the axes, which kuibit cannot read."""
        start = self.last_start()
        return not start or all(start["written_points"]["xyz".index(axis)] > 1 for axis in axes)


def choose_times(available: Sequence[float], wanted: Sequence[float] | None, count: int) -> list[float]:
    """The available times nearest those wanted, or else `count` of them from the first to the last."""
    targets = wanted or np.linspace(available[0], available[-1], count).tolist()
    return sorted({min(available, key=lambda time: abs(time - target)) for target in targets})


def shared_times(runs: Sequence[Run], name: str, axes: str) -> list[float]:
    """The times at which all the runs wrote a variable."""
    first, *others = (run.times(name, axes) for run in runs)
    return [time for time in first if all(np.isclose(times, time, rtol=1e-9, atol=1e-12).any() for times in others)]
