"""Text output as arrays. A run may be writing a file, may have been killed in a row, or may have been restarted."""

import bz2
import gzip
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

COMPRESSED = r"(?:\.gz|\.bz2)?"
LABELS = re.compile(r"^# data columns:(.*)$", re.MULTILINE)


class DamagedFile(Exception):
    """It names the file and the cause."""


@dataclass(frozen=True)
class Table:
    """The rows under one header."""

    columns: dict[str, int]  # from 0, by the names that the header gives
    rows: Array


def whole_lines(file: Path) -> str:
    """A last line without its end is left out, even if it looks whole: 1.5e-0 may be the start of 1.5e-07."""
    data = file.read_bytes()
    if file.suffix in (".gz", ".bz2"):
        try:
            data = gzip.decompress(data) if file.suffix == ".gz" else bz2.decompress(data)
        except (EOFError, OSError, ValueError) as error:
            raise DamagedFile(f"{file} cannot be read: {error}") from error
    return data[: data.rfind(b"\n") + 1].decode(errors="replace")


def labelled_columns(labels: str) -> dict[str, int]:
    return {name: int(number) - 1 for number, name in re.findall(r"(\d+):(\S+)", labels)}


def variables_in(text: str) -> set[str]:
    return {name for labels in LABELS.findall(text) for name in labelled_columns(labels)}


def first_fault(lines: Sequence[str], first_number: int) -> str:
    width = 0
    for number, line in enumerate(lines, first_number):
        words = line.partition("#")[0].split()
        try:
            np.array(words, float)
        except ValueError:
            return f"line {number} is not all numbers"
        if words and width and len(words) != width:
            return f"line {number} has {len(words)} columns in place of {width}, and no new header names them"
        width = width or len(words)
    return "its rows are not all numbers"


def parse_tables(text: str, file: Path, width: int) -> list[Table]:
    """A header that comes after rows starts a new table. Each must have at least `width` columns."""
    first, *others = LABELS.split(text)
    named = re.findall(r"^# column +(\d+) = (.+?) *$", first, re.MULTILINE)
    parts = [({name: int(number) - 1 for number, name in named}, first)]
    parts += zip(map(labelled_columns, others[::2]), others[1::2], strict=True)
    tables, line_number = [], 1
    for columns, part in parts:
        lines = part.split("\n")
        if any(line.partition("#")[0].strip() for line in lines):
            try:
                rows = np.loadtxt(lines, ndmin=2)
            except ValueError as error:
                raise DamagedFile(f"{file} is damaged and cannot be read: {first_fault(lines, line_number)}") from error
            needed = max([width, *(column + 1 for column in columns.values())])
            if rows.shape[1] < needed:
                raise DamagedFile(f"{file} is damaged: its rows have {rows.shape[1]} columns in place of {needed}")
            tables.append(Table(columns, rows))
        line_number += len(lines) - 1
    return tables


def read_tables(file: Path, width: int) -> list[Table]:
    return parse_tables(whole_lines(file), file, width)


def without_repeats(rows: Array) -> Array:
    """The time is the first column. Where it steps back, the run was restarted, and the later rows count."""
    earliest_to_come = np.minimum.accumulate(rows[::-1, 0])[::-1]
    return np.asarray(rows[rows[:, 0] < np.append(earliest_to_come[1:], np.inf)])


def joined(files: Iterable[Sequence[Array]]) -> Array | None:
    """The parts of each segment's file, as one series. Where segments overlap, the one that starts later counts."""
    segments = [rows for parts in files if parts and len(rows := without_repeats(np.concatenate(parts)))]
    segments.sort(key=lambda rows: (rows[0, 0], rows[-1, 0]))
    return without_repeats(np.concatenate(segments)) if segments else None
