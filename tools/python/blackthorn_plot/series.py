"""What a run wrote over time, in one folder or in segments below it: reductions, modes of Ψ₄, horizons and tracks."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import count
from pathlib import Path
from typing import Any

import numpy as np
from kuibit.simdir import SimDir
from kuibit.timeseries import TimeSeries

from .tables import COMPRESSED, Array, DamagedFile, Table, joined, read_tables, variables_in, whole_lines

Mode = tuple[int, int]

# Of PunctureTracker's punctures, and of Regrid's centres.
PUNCTURES, CENTRES = "pt_loc_", "position_"
# What a recovery makes of summary.json. A run that is going on, or was killed, has no other.
EARLIER_SUMMARY = ".summary.earlier.json"
INDICES = slice(5, 8)  # the columns ix, iy and iz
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
        self._elements = cache(self._find_elements)

    def _read(self, file: Path, width: int) -> list[Table]:
        if file not in self._tables:
            self._tables[file] = read_tables(file, width)
        return self._tables[file]

    def _find_elements(self, file: Path) -> dict[str, Array]:
        """The 0D output of an array has a row for each element. These are their indices, by endings such as [2,0]."""
        try:
            indices = np.unique(np.concatenate([table.rows[:, INDICES] for table in self._read(file, 13)]), axis=0)
            first = self._read(file, 13)[0].rows
        except (DamagedFile, ValueError):
            return {}
        # A grid function's point may change its index, but it has one row at a time on each level.
        if len(np.unique(first[(first[:, [0, 2]] == first[0, [0, 2]]).all(axis=1), INDICES], axis=0)) < 2:
            return {}
        rank = 1 + int(np.flatnonzero(indices.any(axis=0))[-1])
        return {f"[{','.join(f'{n:.0f}' for n in index[:rank])}]": index for index in indices}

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
                        for element in (self._elements(file) if reduction == "value" else []) or [""]:
                            found[name + element].append(file)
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
            if reduction == "value" and (elements := self._elements(file)):
                label, bracket, numbers = name.rpartition("[")
                index = elements[bracket + numbers]
                tables = [Table(one.columns, one.rows[(one.rows[:, INDICES] == index).all(axis=1)]) for one in tables]
            if "-" not in file.name and ".scalars." not in file.name:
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

    def named_columns(self, name: str) -> dict[str, Array]:
        """Of a table whose header numbers its columns, with the time in the second."""
        files = [read_tables(file, 2) for file in self.files if file.name == name]
        headers = [table.columns for tables in files for table in tables]
        if not headers:
            return {}
        shared = [label for label in headers[-1] if all(label in header for header in headers)]
        rows = joined([one.rows[:, [1, *(one.columns[label] for label in shared)]] for one in some] for some in files)
        return {} if rows is None else dict(zip(shared, rows[:, 1:].T, strict=True))

    @cached_property
    def tracks(self) -> list[Track]:
        return self.tracks_of(PUNCTURES)

    def tracks_of(self, prefix: str) -> list[Track]:
        """A point that is not in use stays at the origin."""
        tracks = []
        for number in count():
            columns = [self.variable(f"{prefix}{axis}[{number}]", "value") for axis in "xyz"]
            found = [column for column in columns if column is not None]
            if len(found) < 3:
                break
            # The three may have files of their own.
            rows = min(map(len, found))
            places = np.array([column[:rows, 1] for column in found])
            if places.any():
                tracks.append(Track(number, found[0][:rows, 0], places))
        return tracks
