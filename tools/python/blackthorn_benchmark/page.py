"""The measured part of docs/performance.md."""

import re
from pathlib import Path

from .comparison import BenchmarkError, Comparison
from .speed import Results

BEGIN, END = "<!-- tools/benchmark --write replaces what follows -->", "<!-- up to here -->"


def cell(text: str) -> str:
    """Users' text, as text in Markdown."""
    return re.sub(r"([\\`*_\[\]<>|&~])", r"\\\1", " ".join(text.split()))


def table(head: list[str], rows: list[list[str]]) -> str:
    lines = [f"| {' | '.join(row)} |" for row in [head, *rows]]
    return "\n".join([lines[0], "|" + "---|" * len(head), *lines[1:]])


def tables(results: Results) -> list[str]:
    def timing(name: str, times: list[float]) -> list[str]:
        memory = f"{results.bytes_per_point[name]:.0f}" if name in results.bytes_per_point else ""
        return [cell(name), results.work[name], f"{min(times):.0f}", f"{max(times):.0f}", memory]

    def ratios(ours: str, theirs: str, result: Comparison) -> list[str]:
        inverse = Comparison(result.theirs, result.ours)
        return [cell(ours), cell(theirs), f"{result.ratio:.2f} ({result.spread})", f"{inverse.ratio:.2f}"]

    timings = [timing(*item) for item in results.times.items()]
    compared = [ratios(*item) for item in results.comparisons()]
    parts = [
        (["Program", "Work", "Best, ns", "Worst, ns", "Peak bytes per point"], timings),
        (["Case", "Baseline", "Cost (spread)", "Speed"], compared),
    ]
    return [table(head, rows) for head, rows in parts if rows]


def split(file: Path) -> tuple[str, str]:
    """The page before and after its measured part."""
    try:
        before, begin, rest = file.read_text().partition(BEGIN)
    except OSError as error:
        raise BenchmarkError(f"cannot read {file}: {error.strerror}") from error
    _, end, after = rest.partition(END)
    if not begin or not end:
        raise BenchmarkError(f"{file} needs the lines '{BEGIN}' and '{END}'")
    return before, after


def write(file: Path, parts: list[str]) -> None:
    before, after = split(file)
    file.write_text("\n\n".join([before + BEGIN, *parts, END + after]))
