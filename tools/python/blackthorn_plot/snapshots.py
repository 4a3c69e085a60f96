"""A variable on a line or a plane at one time, from text or from what kuibit reads of HDF5."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from scipy.interpolate import make_interp_spline

from .tables import Array, parse_tables, whole_lines

# Of Carpet's layout, from 0.
ITERATION, LEVEL, COMPONENT, INDICES, TIME, PLACE, DATA = 0, 2, 3, 5, 8, 9, 12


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


def text_patch(rows: Array, column: int, axes: str) -> Patch | None:
    """None unless the rows fill a box that has a spacing."""
    coordinates = [np.unique(rows[:, PLACE + "xyz".index(axis)]) for axis in axes]
    shape = [len(along) for along in coordinates]
    if min(shape) < 2 or np.prod(shape) != len(rows):
        return None
    spacing = [float(np.ptp(along)) / (len(along) - 1) for along in coordinates]
    return Patch(int(rows[0, LEVEL]), coordinates, spacing, rows[:, column].reshape(shape[::-1]).T.copy())


def split_outputs(rows: Array) -> Iterator[list[Array]]:
    """The components of each output. One that comes a second time in an iteration was repeated by a restart."""
    is_new = np.diff(rows[:, [ITERATION, LEVEL, COMPONENT]], axis=0).any(axis=1)
    steps = np.diff(rows[:, INDICES : INDICES + 3], axis=0)
    is_new |= (steps <= 0).all(axis=1)
    output: dict[tuple[float, float], Array] = {}
    iteration = rows[0, ITERATION]
    for piece in np.split(rows, np.flatnonzero(is_new) + 1):
        key = piece[0, LEVEL], piece[0, COMPONENT]
        if piece[0, ITERATION] != iteration or key in output:
            yield list(output.values())
            output, iteration = {}, piece[0, ITERATION]
        output[key] = piece
    yield list(output.values())


def text_snapshots(file: Path, name: str, axes: str) -> list[Snapshot]:
    text = whole_lines(file)
    tables = parse_tables(text, file, DATA + 1)
    outputs = [(table, pieces) for table in tables for pieces in split_outputs(table.rows)]
    # Two blank lines close each component. Without them, only its size shows that the last output is whole.
    sizes = [sum(map(len, pieces)) for _, pieces in outputs[-2:]]
    if not text.endswith("\n\n\n") and len(sizes) == 2 and sizes[0] != sizes[1]:
        outputs.pop()
    snapshots = []
    for table, pieces in outputs:
        column = table.columns.get(name) if "-" in file.name else DATA
        if column is not None and (patches := [patch for rows in pieces if (patch := text_patch(rows, column, axes))]):
            snapshots.append(Snapshot(float(pieces[0][0, TIME]), sorted(patches, key=lambda patch: patch.level)))
    return snapshots


def read_snapshots(files: Sequence[Path], name: str, axes: str) -> dict[float, Snapshot]:
    """By their times. Of two at one time, that of the later start counts."""
    segments = [some for file in files if (some := text_snapshots(file, name, axes))]
    segments.sort(key=lambda some: some[0].time)
    return dict(sorted({snapshot.time: snapshot for some in segments for snapshot in some}.items()))
