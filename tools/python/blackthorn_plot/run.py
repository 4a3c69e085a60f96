"""A run's directory as plain arrays."""

import json
from collections import defaultdict
from collections.abc import Sequence
from itertools import takewhile
from pathlib import Path
from typing import Any

import numpy as np
from kuibit.cactus_grid_functions import AllGridFunctions

from .series import Series
from .snapshots import Curve as Curve
from .snapshots import Snapshot, read_snapshots, to_patch
from .tables import Array as Array
from .tables import variables_in, whole_lines

# As files name them. A "value" comes from 0D output.
REDUCTIONS = ("value", "minimum", "maximum", "average", "norm1", "norm2", "norm_inf")
LINES = ("x", "y", "z")
PLANES = ("xy", "xz", "yz")


class PlotError(Exception):
    """A request that the runs cannot meet."""


def has_field_header(file: Path) -> bool:
    """A table that the user put there may be named like a field."""
    with file.open(errors="replace") as lines:
        return any("column format" in line for line in takewhile(lambda line: line.startswith("#"), lines))


class Run:
    def __init__(self, path: Path, label: str) -> None:
        if not path.is_dir():
            raise PlotError(f"{path} is not a folder")
        self.path = path
        self.label = label
        self.output = Series(path)
        self._hdf5_along: dict[str, Any] = {}
        self._text_along: dict[str, dict[str, list[Path]]] = {}
        self._snapshots: dict[tuple[str, str], dict[float, Snapshot]] = {}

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
        return {name for reduction in REDUCTIONS for name in self.output.sources(reduction)}

    def series(self, name: str, reduction: str) -> Curve | None:
        rows = self.output.variable(name, reduction)
        return None if rows is None else Curve(rows[:, 0], rows[:, 1])

    def field_names(self, axes: str) -> set[str]:
        return set(self._hdf5_fields(axes).keys()) | set(self._text_files(axes))

    def _hdf5_fields(self, axes: str) -> Any:
        if axes not in self._hdf5_along:
            # kuibit takes the dots in its patterns for any character, and would find "mo" along x in momx.h5.
            ending = [".h5"] if axes == "xyz" else [f".{axes}", ".h5"]
            files = [str(file) for file in self.output.files if file.suffixes == ending]
            self._hdf5_along[axes] = AllGridFunctions(files, tuple(map("xyz".index, axes)), [0] * len(axes))
        return self._hdf5_along[axes]

    def _text_files(self, axes: str) -> dict[str, list[Path]]:
        if axes not in self._text_along:
            found = defaultdict(list)
            for file in self.output.files:
                if axes != "xyz" and file.suffixes == [f".{axes}", ".asc"] and has_field_header(file):
                    stem = file.name.partition(".")[0]
                    for name in variables_in(whole_lines(file)) if "-" in stem else [stem]:
                        found[name].append(file)
            self._text_along[axes] = dict(found)
        return self._text_along[axes]

    def _text_field(self, name: str, axes: str) -> dict[float, Snapshot]:
        if (name, axes) not in self._snapshots:
            self._snapshots[name, axes] = read_snapshots(self._text_files(axes).get(name, []), name, axes)
        return self._snapshots[name, axes]

    def times(self, name: str, axes: str) -> list[float]:
        field = self._hdf5_field(name, axes)
        return list(self._text_field(name, axes)) if field is None else [float(t) for t in field.available_times]

    def snapshot(self, name: str, axes: str, time: float) -> Snapshot:
        """The output nearest a time. A plane that was not written is cut from the whole grid, nearest the origin."""
        times, field = self.times(name, axes), self._hdf5_field(name, axes)
        nearest = int(np.argmin(np.abs(np.array(times) - time)))
        if field is None:
            return self._text_field(name, axes)[times[nearest]]
        data = field[field.available_iterations[nearest]]
        patches = [patch for component in data.all_components if (patch := to_patch(component, axes))]
        return Snapshot(float(data.time), patches)

    def _hdf5_field(self, name: str, axes: str) -> Any:
        if not self._spans(axes):
            return None
        if name in self._hdf5_fields(axes):
            return self._hdf5_fields(axes)[name]
        return self._hdf5_field(name, "xyz") if len(axes) == 2 and name not in self._text_files(axes) else None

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
