"""Figures of one look, and the folder that they go to."""

import math
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .run import Array

PANEL_INCHES = (4.6, 3.4)
LINE_STYLES = ("-", "--", ":", "-.")


def literal(text: str) -> str:
    """Keeps matplotlib from reading a user's label as mathematics, or as one to hide."""
    return ("\N{ZERO WIDTH SPACE}" if text.startswith("_") else "") + text.replace("$", r"\$")


def panels(count: int, columns: int = 3) -> tuple[Figure, list[Axes]]:
    columns = 2 if count == 4 and columns == 3 else min(count, columns)
    rows = math.ceil(count / columns)
    figure = Figure(figsize=(max(6, PANEL_INCHES[0] * columns), PANEL_INCHES[1] * rows + 0.4), layout="constrained")
    return figure, [figure.add_subplot(rows, columns, n + 1) for n in range(count)]


def label(axes: Axes, x: str, y: str, legend: bool = False) -> None:
    axes.set(xlabel=x, ylabel=y)
    axes.grid(alpha=0.3)
    if legend and axes.get_legend_handles_labels()[0]:
        axes.legend(fontsize="small")


def use_log_scale_if_wide(axes: Axes, curves: list[Array]) -> None:
    """For norms, which are never negative."""
    values = np.concatenate(curves)
    positive = values[np.isfinite(values) & (values > 0)]
    if positive.size and positive.max() > 30 * positive.min():
        axes.set_yscale("log", nonpositive="mask")


class Canvas:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.count = 0

    def save(self, figure: Figure, name: str, title: str) -> None:
        self.folder.mkdir(parents=True, exist_ok=True)
        file = self.folder / f"{name}.png"
        figure.suptitle(title)
        figure.savefig(file, dpi=110)
        self.count += 1
        print(file)
