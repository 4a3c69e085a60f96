"""Time series, profiles and slices of one variable."""

from collections.abc import Sequence

import numpy as np
from matplotlib import colormaps
from matplotlib.colors import Normalize

from .canvas import LINE_STYLES, Canvas, label, literal, panels, use_log_scale_if_wide
from .run import LINES, PLANES, REDUCTIONS, Run, choose_times

PROFILE_TIMES = 6
SLICE_TIMES = 4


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
                axes.plot(
                    profile.coordinates[0],
                    profile.values,
                    color=colormaps["viridis"](shade),
                    linestyle=LINE_STYLES[runs.index(run) % len(LINE_STYLES)],
                    label=f"t = {profile.time:.4g}" + (f", {literal(run.label)}" if len(runs) > 1 else ""),
                )
        label(axes, line, name)
    all_axes[-1].legend(fontsize="small", loc="upper left", bbox_to_anchor=(1, 1))
    canvas.save(figure, f"{name}.profiles", f"{name} along the axes")


def draw_slices(canvas: Canvas, runs: Sequence[Run], name: str, wanted: Sequence[float] | None) -> None:
    """A row for each run and a column for each time, on one colour scale."""
    for plane in PLANES:
        sources = [run for run in runs if run.times(name, plane)]
        if not sources:
            continue
        times = choose_times(min((run.times(name, plane) for run in sources), key=len), wanted, SLICE_TIMES)
        slices = [(run, run.snapshot(name, plane, time)) for run in sources for time in times]
        finite = np.concatenate([cut.values[np.isfinite(cut.values)] for _, cut in slices])
        low, high = (finite.min(), finite.max()) if finite.size else (0, 1)
        reach = max(-low, high)
        has_both_signs = min(-low, high) > 0.05 * reach
        scale = Normalize(-reach, reach) if has_both_signs else Normalize(low, high)

        figure, all_axes = panels(len(slices), columns=len(times) if len(sources) > 1 else 3)
        for axes, (run, cut) in zip(all_axes, slices, strict=True):
            first, second = cut.coordinates
            mesh = axes.pcolormesh(
                first, second, cut.values.T, norm=scale, cmap="RdBu_r" if has_both_signs else "viridis"
            )
            title = f"t = {cut.time:.4g}" + (f", {literal(run.label)}" if len(runs) > 1 else "")
            is_strip = not 0.1 < np.ptp(first) / np.ptp(second) < 10
            axes.set(xlabel=plane[0], ylabel=plane[1], title=title, aspect="auto" if is_strip else "equal")
        figure.colorbar(mesh, ax=all_axes, label=name)
        canvas.save(figure, f"{name}.{plane}", f"{name} on the {plane} plane")
