"""Time series and profiles of one variable."""

from collections.abc import Sequence

import numpy as np
from matplotlib import colormaps

from .canvas import LINE_STYLES, Canvas, label, literal, panels, use_log_scale_if_wide
from .run import LINES, REDUCTIONS, Run, choose_times

PROFILE_TIMES = 6


def draw_series(canvas: Canvas, runs: Sequence[Run], name: str) -> None:
    found = {
        reduction: curves
        for reduction in REDUCTIONS
        if (curves := [(n, curve) for n, run in enumerate(runs) if (curve := run.series(name, reduction))])
    }
    if not found:
        return
    figure, all_axes = panels(len(found))
    for axes, (reduction, curves) in zip(all_axes, found.items(), strict=True):
        for n, curve in curves:
            marker = "o" if curve.x.size == 1 else ""
            style = LINE_STYLES[n % len(LINE_STYLES)]
            axes.plot(curve.x, curve.y, color=f"C{n}", linestyle=style, marker=marker, label=literal(runs[n].label))
        if reduction.startswith("norm"):
            use_log_scale_if_wide(axes, [curve.y for _, curve in curves])
        label(axes, "t", name if reduction == "value" else f"{reduction} of {name}", legend=len(runs) > 1)
    canvas.save(figure, f"{name}.series", f"{name} over time")


def draw_profiles(canvas: Canvas, runs: Sequence[Run], name: str, wanted: Sequence[float] | None) -> None:
    """The colour tells the time, and the kind of line the run."""
    lines = [line for line in LINES if any(run.times(name, line) for run in runs)]
    if not lines:
        return
    figure, all_axes = panels(len(lines))
    for axes, line in zip(all_axes, lines, strict=True):
        sources = [run for run in runs if run.times(name, line)]
        coarsest = min((run.times(name, line) for run in sources), key=len)
        times = choose_times(coarsest, wanted, PROFILE_TIMES if len(runs) == 1 else 3)
        for shade, time in zip(np.linspace(0, 0.85, len(times)), times, strict=True):
            for run in sources:
                profile = run.snapshot(name, line, time)
                curve = profile.curve()
                axes.plot(
                    curve.x,
                    curve.y,
                    color=colormaps["viridis"](shade),
                    linestyle=LINE_STYLES[runs.index(run) % len(LINE_STYLES)],
                    label=f"t = {profile.time:.4g}" + (f", {literal(run.label)}" if len(runs) > 1 else ""),
                )
        label(axes, line, name)
    all_axes[-1].legend(fontsize="small", loc="upper left", bbox_to_anchor=(1, 1))
    canvas.save(figure, f"{name}.profiles", f"{name} along the axes")
