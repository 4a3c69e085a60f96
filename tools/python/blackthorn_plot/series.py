"""What a run wrote over time, in one folder or in segments below it: reductions, modes of Ψ₄, horizons and tracks."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import count
from pathlib import Path
from typing import Any

import numpy as np
from kuibit.simdir import SimDir
from kuibit.timeseries import TimeSeries

from .tables import COMPRESSED, Array, DamagedFile, Table, joined, read_tables, variables_in, whole_lines

Mode = tuple[int, int]

TRACK_PREFIX = "pt_loc_"
# A name with a hyphen is that of a file which variables share. 0D output has no reduction.
SERIES_FILE = re.compile(rf"(\w+(?:-\w+|\[\d+\])?)(?:\.0)?\.(\w*)\.asc{COMPRESSED}")
MODE_FILE = re.compile(rf"mp_psi4_l(\d+)_m(-?\d+)_r(\d+\.?\d*)\.asc{COMPRESSED}", re.IGNORECASE)
HORIZON_FILE = re.compile(r"BH_(?:diagnostics|spin)\.ah(\d+)\.(?:gp|dat)")


@dataclass(frozen=True)
class Track:
    number: int
    times: Array
    places: Array  # x, y and z


class Series:
    """Each file is read once, so that its columns have the same length even while the run goes on."""

    def __init__(self, path: Path) -> None:
        self._simulation: Any = SimDir(path)
        self.files = sorted(map(Path, self._simulation.allfiles))
        self._tables: dict[Path, list[Table]] = {}
        self._sources: dict[str, dict[str, list[Path]]] = {}

    def _read(self, file: Path, width: int) -> list[Table]:
        if file not in self._tables:
            self._tables[file] = read_tables(file, width)
        return self._tables[file]

    def sources(self, reduction: str) -> dict[str, list[Path]]:
        """The files of each variable. The reduction "value" stands for 0D output."""
        if reduction not in self._sources:
            found = defaultdict(list)
            for file in self.files:
                match = SERIES_FILE.fullmatch(file.name)
                if not match:
                    continue
                if (match[2] or "value") == reduction:
                    for name in variables_in(whole_lines(file)) if "-" in match[1] else [match[1]]:
                        found[name].append(file)
                elif match[2] == "scalars":  # Carpet's file of all reductions, with labels such as alp(minimum)
                    for name in variables_in(whole_lines(file)):
                        if name.endswith(f"({reduction})"):
                            found[name.partition("(")[0]].append(file)
            self._sources[reduction] = dict(found)
        return self._sources[reduction]

    def variable(self, name: str, reduction: str) -> Array | None:
        """The time and the value in each row."""
        time, data = (8, 12) if reduction == "value" else (1, 2)

        def parts(file: Path) -> list[Array]:
            tables = self._read(file, data + 1)
            label = f"{name}({reduction})" if ".scalars." in file.name else name
            if "-" not in file.name and label == name:
                return [table.rows[:, [time, data]] for table in tables]
            return [table.rows[:, [time, table.columns[label]]] for table in tables if label in table.columns]

        return joined(map(parts, self.sources(reduction).get(name, [])))

    @cached_property
    def psi4(self) -> dict[float, dict[Mode, TimeSeries]]:
        """The modes on each sphere, from the smallest sphere on."""
        spheres: dict[float, dict[Mode, TimeSeries]] = defaultdict(dict)
        if any(file.name.lower() == "mp_psi4.h5" for file in self.files):
            waves = self._simulation.gws
            return {radius: {(n, m): one for n, m, one in waves[radius]} for radius in sorted(waves.radii)}
        files = defaultdict(list)
        for file in self.files:
            if (match := MODE_FILE.fullmatch(file.name)) and int(match[1]) >= max(2, abs(int(match[2]))):
                files[float(match[3]), int(match[1]), int(match[2])].append(file)
        for (radius, degree, order), segments in sorted(files.items()):
            rows = joined([table.rows[:, :3] for table in read_tables(file, 3)] for file in segments)
            if rows is not None:
                spheres[radius][degree, order] = TimeSeries(rows[:, 0], rows[:, 1] + 1j * rows[:, 2])
        return dict(spheres)

    @cached_property
    def horizon_numbers(self) -> list[int]:
        return sorted({int(match[1]) for file in self.files if (match := HORIZON_FILE.fullmatch(file.name))})

    def horizon_table(self, name: str, columns: Sequence[int | str]) -> Array | None:
        """The time and these columns, which count from 0 or have their header's names."""
        width = 1 + max([1, *(column for column in columns if isinstance(column, int))])

        def parts(file: Path) -> list[Array]:
            try:
                return [
                    table.rows[:, [1, *(n if isinstance(n, int) else table.columns[n] for n in columns)]]
                    for table in read_tables(file, width)
                ]
            except KeyError as error:
                raise DamagedFile(f"{file} is damaged: its header names no column {error}") from error

        return joined(parts(file) for file in self.files if file.name == name)

    @cached_property
    def tracks(self) -> list[Track]:
        """A puncture that is not tracked stays at the origin."""
        tracks = []
        for number in count():
            columns = [self.variable(f"{TRACK_PREFIX}{axis}[{number}]", "value") for axis in "xyz"]
            found = [column for column in columns if column is not None]
            if len(found) < 3:
                break
            # The three may have files of their own.
            rows = min(map(len, found))
            places = np.array([column[:rows, 1] for column in found])
            if places.any():
                tracks.append(Track(number, found[0][:rows, 0], places))
        return tracks
