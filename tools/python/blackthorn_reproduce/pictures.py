"""The two kinds of panel that the paper's figures have."""

from itertools import cycle

import numpy as np
from blackthorn_plot.canvas import label
from matplotlib import colormaps
from matplotlib.axes import Axes

from .experiment import Results
from .simulation import Result

NAMES = {
    ("alp", "minimum"): "smallest lapse",
    ("ham", "norm2"): "Hamiltonian constraint (rms)",
    ("trK", "maximum"): "largest tr K",
    ("rho", "maximum"): "central density",
}


def histories(axes: Axes, runs: Results, variable: str, reduction: str, unit: float = 1, time: str = "t") -> None:
    """A cross marks a crash. Every other line is dashed, since neighbours often coincide."""
    for (name, run), style in zip(runs.items(), cycle(["-", "--"])):
        curve = run.series(variable, reduction)
        (line,) = axes.plot(curve.x / unit, curve.y, style, label=name, linewidth=1.2)
        if run.crashed:
            axes.plot(curve.x[-1] / unit, curve.y[-1], "x", color=line.get_color())
    if variable in ("ham", "trK"):
        axes.set_yscale("log", nonpositive="mask")
    label(axes, time, NAMES[variable, reduction], legend=True)


def profiles(axes: Axes, run: Result, variable: str, title: str, unit: float = 1, time: str = "t") -> None:
    written = run.run.times(variable, "x")
    chosen = np.unique(np.linspace(0, len(written) - 1, 7).round().astype(int))
    for shade, index in zip(np.linspace(0, 0.9, len(chosen)), chosen, strict=True):
        curve = run.profile(variable, written[index])
        axes.plot(curve.x, curve.y, color=colormaps["viridis"](shade), label=f"{time} = {written[index] / unit:.3g}")
    axes.set_title(title, fontsize="medium")
    label(axes, "x", variable, legend=True)
